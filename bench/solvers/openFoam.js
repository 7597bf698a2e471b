// Runs OpenFOAM on a copy of one of the cases in peers/openfoam.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { timeProcess } from '../timing.js';

// Debian's build needs this, where others have a start-up file that sets it.
const env = { WM_PROJECT_DIR: process.env.WM_PROJECT_DIR ?? '/usr/share/openfoam' };

export class FoamCase {
  #folder;

  /**
   * @param {string} directory
   * @param {string} name
   */
  constructor(directory, name) {
    this.#folder = join(directory, 'openfoam');
    cpSync(new URL(`../peers/openfoam/${name}`, import.meta.url), this.#folder, { recursive: true });
  }

  /** @type {(file: string, pattern: RegExp, replacement: string) => void} */
  edit(file, pattern, replacement) {
    const path = join(this.#folder, file);
    const text = readFileSync(path, 'utf8');
    if (!pattern.test(text)) throw new Error(`${file} has no ${pattern}`);
    writeFileSync(path, text.replace(pattern, replacement));
  }

  /** @type {(program: string, ...words: string[]) => Promise<import('../timing.js').Timing & { steps: number }>} */
  async run(program, ...words) {
    const timing = await timeProcess(program, words, { cwd: this.#folder, env });
    return { ...timing, steps: timing.output.match(/^Time = /gm)?.length ?? 0 };
  }
}
