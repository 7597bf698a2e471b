/** Runs the program `gmsh` on a script, in a folder of its own. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bufferBytes } from '../formats/bytes.js';
import { readGmsh } from '../formats/gmsh.js';
import type { ElementMesh } from '../mesh/elementMesh.js';
import { SystemError } from '../support/errors.js';
import { findProgram } from '../support/programs.js';

/** Another attempt may succeed. */
export class MeshingFailure extends SystemError {
  constructor(reason: string) {
    super(
      `Gmsh could not mesh this: ${reason}\n    Check that no walls cross or touch, and that no body lies inside another. Where they come close, lower --min-size or add a --refine box.`,
    );
  }
}

export function findGmsh(): string {
  const path = findProgram('gmsh');
  if (path) return path;
  throw new SystemError(
    "zmesh needs the program 'gmsh', which is not on the PATH\n    Install Gmsh 4.8 or later: apt install gmsh, brew install gmsh, or conda install -c conda-forge gmsh.",
  );
}

/** The mesh's boundaries and cell zones have the numbers of the script's physical groups. */
export function runGmsh(dimensions: 2 | 3, script: readonly string[], files: Record<string, string> = {}): ElementMesh {
  const folder = mkdtempSync(join(tmpdir(), 'zmesh-'));
  try {
    for (const [name, text] of Object.entries({ ...files, 'model.geo': `${script.join('\n')}\n` }))
      writeFileSync(join(folder, name), text);
    const words = ['model.geo', `-${dimensions}`, ...'-o mesh.msh -format msh22 -bin -nt 1 -v 2'.split(' ')];
    // The options that a user has saved in Gmsh's window would change the mesh.
    const env = { ...process.env, GMSH_HOME: folder };
    const ran = spawnSync(findGmsh(), words, { cwd: folder, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
    if (ran.error) throw new MeshingFailure(ran.error.message);
    const [said, output] = [`${ran.stdout}\n${ran.stderr}`, join(folder, 'mesh.msh')];
    const complaint = /^Error\s*: (.*)/m.exec(said)?.[1].trim();
    if (complaint !== undefined || ran.status !== 0 || !existsSync(output))
      throw new MeshingFailure(
        complaint ?? `it ended with ${ran.signal ?? `status ${ran.status}`} and no mesh. ${said.trim().slice(-300)}`,
      );
    return readGmsh(bufferBytes(readFileSync(output), "Gmsh's mesh"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The results of those attempts that succeed, as they are asked for. If none does, the first one's failure is thrown. */
export function* successes<Result>(attempts: readonly (() => Result)[]): Generator<Result, void> {
  const failures: MeshingFailure[] = [];
  for (const attempt of attempts) {
    try {
      yield attempt();
    } catch (error) {
      if (!(error instanceof MeshingFailure)) throw error;
      failures.push(error);
    }
  }
  if (failures.length === attempts.length) throw failures[0];
}
