// examples/calculix, run by the commands at the head of its control files.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { inspect, root } from '../../test/helpers/environment.js';

const [height, thickness, depth] = [0.2, 0.004, 0.01];
const [modulus, poisson, density] = [70e9, 0.33, 2700];
const head = 0.5 * 1.4 * 101325 * 0.2 ** 2;
/** For each unit of span, in plane strain. */
const stiffness = (modulus * thickness ** 3) / (12 * (1 - poisson ** 2));

/** Of a clamped beam, in Hz. */
export const beamFrequencies = [1.875104, 4.694091, 7.854757].map(
  (root) => ((root / height) ** 2 * Math.sqrt(stiffness / (density * thickness))) / (2 * Math.PI),
);

export const copyExample = (directory) => cpSync(join(root, 'examples/calculix'), directory, { recursive: true });

export const commandsOf = (directory, name) =>
  readFileSync(join(directory, `${name}.py`), 'utf8').match(/(?<=^# {3})\S.*/gm);

export function execute(directory, line) {
  const [program, ...words] = line.split(' ');
  const PATH = [join(root, 'bin'), process.env.PATH].join(delimiter);
  return spawnSync(program, words, {
    cwd: directory,
    env: { ...process.env, PATH, OMP_NUM_THREADS: '1' },
    encoding: 'utf8',
  });
}

/** Runs the case 'coupled', or after it 'modal'. */
export function bend(directory, name) {
  for (const line of commandsOf(directory, name)) {
    const { status, stdout, stderr } = execute(directory, line);
    if (status !== 0 || stderr) throw new Error(`${line} failed:\n${stdout}${stderr}`);
  }
  return shapeOf(directory, name);
}

/** From the wall as the run wrote it: the `[y, deflection]` of the plate's middle, and its tip's deflection. */
export function shapeOf(directory, name, ranks = 1) {
  const file = join(directory, `${name}_P${ranks}_OUTPUT/${name}_wall.pvd`);
  const { centres, arrays } = inspect(join(root, 'test/helpers/read_vtk.py'), [file, '--values']);
  const faces = centres
    .map(([x, y], face) => ({
      x,
      y,
      p: arrays.p.values[face],
      friction: (head * arrays.frictionforce.values[3 * face]) / depth,
    }))
    .filter(({ y }) => y > 1e-6)
    .sort((a, b) => a.y - b.y);
  const strip = height / (faces.length / 2 - 1);
  // At each height there is a face on either side, and the last two are the tip's.
  const levels = Array.from({ length: faces.length / 2 }, (_, k) => {
    const [front, back] = faces.slice(2 * k, 2 * k + 2).sort((a, b) => a.x - b.x);
    const force = front.friction + back.friction + (2 * k + 2 < faces.length ? (front.p - back.p) * strip : 0);
    return { y: (front.y + back.y) / 2, deflection: (front.x + back.x - thickness) / 2, force };
  });
  return {
    line: levels.map(({ y, deflection }) => [y, deflection]),
    tip: levels.at(-1).deflection,
    /** Of an Euler-Bernoulli beam under the same loads. */
    beamTip: levels.reduce((sum, { y, force }) => sum + (force * y * y * (3 * height - y)) / (6 * stiffness), 0),
  };
}

export const frequenciesOf = (directory) =>
  JSON.parse(readFileSync(join(directory, 'modes.json'), 'utf8')).modes.map(({ frequency }) => frequency);
