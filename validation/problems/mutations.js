// Seeded damage to a mesh, a checkpoint or a control dictionary, and what the solver then makes of it.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { loadCase } from '../../dist/config/loadCase.js';
import { readHdf5 } from '../../dist/formats/hdf5.js';
import { readZcfdMesh, writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { run } from '../../dist/index.js';
import { summariseZones } from '../../dist/mesh/zones.js';
import { readCheckpointHeader } from '../../dist/output/checkpointFile.js';
import { unlessRefused } from '../../dist/support/errors.js';
import { Random } from '../../dist/support/random.js';
import { dictionary, steady, writeBox } from '../../test/helpers/cases.js';
import { conserved, writePlain } from '../../test/run/checkpoints.js';
import { automatic } from './steadyFlows.js';

const report = {
  frequency: 1,
  forces: { FR_1: { name: 'wall', zone: [3], 'reference area': 1, 'reference point': [0, 0, 0] } },
  monitor: { MR_1: { name: 'probe', point: [0.5, 0.5, 0.5], variables: ['p', 'V'] } },
};
const viscous = (more) => dictionary({ direction: [1, -0.1, 0], stream: { viscosity: 0.02 }, report, ...more });
const dual = viscous({
  equations: 'viscous',
  'time marching': steady(2, { unsteady: { 'total time': 2e-4, 'time step': 1e-4, order: 'second' } }),
  'write output': { format: 'none', 'compute average and rms': true },
  scheme: { 'freeze limiter cycle': 2 },
});
const dictionaries = [
  dual,
  viscous({
    equations: 'rans',
    scheme: { precondition: true, limiter: 'vanalbada', turbulence: { model: 'sst' } },
    'time marching': automatic({ cycles: 2 }),
    material: 'air',
    air: { gamma: 1.4, 'gas constant': 287, 'prandtl no': 0.72, gravity: [0, -9.8, 0] },
    IC_2: { reference: 'IC_1', 'static pressure ratio': 1 },
    BC_1: { zone: [3], type: 'wall', kind: 'wallfunction', roughness: { type: 'height', scalar: 1e-4 } },
    BC_2: { zone: [2], type: 'outflow', kind: 'pressure', condition: 'IC_2' },
    BC_3: { ref: 9, type: 'farfield', kind: 'riemann', condition: 'IC_1' },
    'write output': { format: 'vtk', 'volume variables': ['V', 'eddy'], 'surface variables': ['cp'], frequency: 5 },
  }),
  viscous({
    'time marching': steady(2, { multigrid: 2, 'cfl ramp factor': { initial: 0.5, growth: 1.1 } }),
    scale: [1, 1, 1],
    FZ_1: {
      type: 'disc',
      model: 'induction',
      centre: [0.5, 0.5, 0.5],
      normal: [-1, 0, 0],
      'outer radius': 0.4,
      'thrust coefficient': 0.5,
      'number of segments': 8,
    },
  }),
  viscous({
    equations: 'dgviscous',
    scheme: { order: 1 },
    'time marching': steady(2, { cfl: 0.2 }),
    FZ_1: { type: 'rotating', zone: [0], omega: 2, axis: [0, 0, 1], origin: [0, 0, 0] },
  }),
];

const numbers = [0, 1, -1, 2, 0.5, 1e-300, 1e300, 2 ** 31 - 1, 2 ** 53, NaN, Infinity];
const oddValues = [
  ...numbers,
  '',
  'x',
  '1',
  'IC_1',
  'auto',
  true,
  false,
  null,
  [],
  {},
  [0, 0, 0],
  [1],
  [[1, 2]],
  ['x'],
  { x: 1 },
];
const patches = [
  [0],
  [1],
  [0x7f],
  [0xff],
  [0xff, 0xff, 0xff, 0x7f],
  Array(8).fill(0xff),
  Array(8).fill(0),
  Array(512).fill(0),
];

export class Mutants {
  /** Each kind's share of the mutants. */
  static shares = {
    meshBytes: 0.25,
    meshValues: 0.05,
    checkpointBytes: 0.35,
    checkpointValues: 0.02,
    dictionary: 0.33,
  };

  static async in(directory) {
    const own = Object.assign(new Mutants(), { directory, at: (name) => join(directory, name) });
    own.mesh = await readZcfdMesh(await writeBox(own.at('box.h5'), { cells: [4, 3, 3], sides: 'ffwfff', jitter: 0.1 }));
    for (const parameters of dictionaries.toReversed()) await own.solve({ parameters, name: 'sound' });
    return Object.assign(own, { contents: contentsOf(own.at('sound_results.h5')) });
  }

  /** Gives 'refused', 'unharmed' or how its run ended, and throws for anything else. */
  async try(seed, index) {
    this.random = new Random(seed, index);
    let draw = this.random.uniform();
    const [kind] = Object.entries(Mutants.shares).find(([, share]) => (draw -= share) < 0) ?? ['dictionary'];
    try {
      return { kind, outcome: await this[kind]() };
    } catch (error) {
      if (error.name === 'InputError') return { kind, outcome: 'refused' };
      return { kind, outcome: 'fault', detail: `${this.change}\n${error.stack}` };
    }
  }

  pick(choices) {
    return choices[Math.floor(this.random.uniform() * choices.length)];
  }

  async solve(options) {
    const given = { mesh: 'box', directory: this.directory, device: 'cpu', threads: 1, maxTime: 3, parameters: dual };
    const { state, report: rows } = await run({ ...given, ...options });
    if (state !== 'diverged' && rows.flatMap(Object.values).some(Number.isNaN)) throw new Error('a row has no number');
    return state;
  }

  damage(from, to) {
    const bytes = readFileSync(this.at(from));
    const [place, patch] = [Math.floor(this.random.uniform() * bytes.length), this.pick(patches)];
    const choice = this.random.uniform();
    if (choice < 0.4) bytes[place] ^= 1 << (patch.length % 8);
    else bytes.set(patch.slice(0, bytes.length - place), place);
    this.change = `byte ${place} of ${from}`;
    // HDF5 would take it for the last mutant, if that one failed to close.
    rmSync(this.at(to), { force: true });
    writeFileSync(this.at(to), choice > 0.97 ? bytes.subarray(0, place) : bytes);
    return this.at(to);
  }

  async meshBytes() {
    const mesh = await readZcfdMesh(this.damage('box.h5', 'odd.h5'));
    return isDeepStrictEqual(mesh, this.mesh) ? 'unharmed' : this.solve({ mesh: 'odd' });
  }

  async meshValues() {
    const mesh = structuredClone(this.mesh);
    const name = this.pick(['nodes', 'faceNodes', 'faceCells', 'faceZone', 'faceCode']);
    const place = this.pick([...mesh[name].keys()]);
    mesh[name][place] = this.pick([this.pick(numbers), this.pick(mesh[name]), this.pick(mesh[name])]);
    this.change = `${name}[${place}] = ${mesh[name][place]}`;
    await writeZcfdMesh(this.at('odd.h5'), mesh);
    return this.solve({ mesh: 'odd', parameters: this.pick(dictionaries), ranks: this.pick([1, 1, 2]) });
  }

  checkpointBytes() {
    const contents = contentsOf(this.damage('sound_results.h5', 'odd_results.h5'));
    if (!isDeepStrictEqual(contents, this.contents)) throw new Error('the damage was not noticed');
    return 'unharmed';
  }

  async checkpointValues() {
    const width = this.pick([0, 0, 0, 1, 2, 4]);
    const rows = Array.from({ length: this.mesh.cellCount + this.pick([0, 0, 0, 0, 1]) }, () =>
      conserved({ eddies: Array(width).fill(1) }),
    );
    const [index, attributes] = [[...rows.keys()], {}];
    const [name, value] = [this.pick(['row', 'index', 'Cycle', 'TimeCycle', 'TurbModelSST']), this.pick(numbers)];
    if (name === 'row') this.pick(rows)[this.pick([...rows[0].keys()])] = value;
    else if (name === 'index') index[this.pick(index)] = value;
    else attributes[name] = value;
    this.change = `${name} = ${value}, with ${width} more columns`;
    await writePlain(this.at('odd_results.h5'), rows, attributes, index);
    return this.solve({ parameters: { ...this.pick(dictionaries), restart: true, 'restart casename': 'odd' } });
  }

  async dictionary() {
    const parameters = structuredClone(this.pick(dictionaries));
    const [places, others] = [parameters, this.pick(dictionaries)].map(placesIn);
    const [[holder, key], [lender, borrowed]] = [this.pick(places), this.pick(others)];
    const choice = this.random.uniform();
    if (choice < 0.1) delete holder[key];
    else if (choice < 0.2) holder[borrowed] = structuredClone(lender[borrowed]);
    else holder[key] = structuredClone(choice < 0.35 ? lender[borrowed] : this.pick(oddValues));
    this.change = JSON.stringify(parameters, (_, value) =>
      typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
    );
    // Most are refused here, which takes a hundredth of the time of a run.
    const loaded = await loadCase(parameters, {
      directory: this.directory,
      zones: summariseZones(this.mesh),
      onPrint() {},
    });
    await loaded.close();
    // No limit on time cuts a dual time step short.
    const { kind, cycles } = loaded.settings.marching.stepping;
    if (kind === 'dual' && cycles > 100) return 'accepted';
    rmSync(this.at('case_results.h5'), { force: true });
    return this.solve({ parameters });
  }
}

function placesIn(holder) {
  if (typeof holder !== 'object' || holder === null) return [];
  return Object.keys(holder).flatMap((key) => [[holder, key], ...placesIn(holder[key])]);
}

/** All that a restart reads. */
function contentsOf(path) {
  const arraysIn = (group) =>
    group.keys().map((name) => {
      const dataset = unlessRefused(() => group.dataset(name));
      return [name, dataset ? dataset.readFloat64() : arraysIn(group.group(name))];
    });
  return [
    readCheckpointHeader(path),
    readHdf5(path, (file) => [file.group('run').dataset('solution').readFloat64(), arraysIn(file.group('zcfd_ts'))]),
  ];
}
