/** Synthetic turbulence on a far field. It depends only on the seed, the place, and how far the stream has come. */
import type { Stirring } from '../config/case.js';
import { type Device, type Field, upTo } from '../device/device.js';
import { records, stirStream } from '../device/generated/kernels.js';
import {
  type PartReader,
  type PartWriter,
  restoreNumbers,
  saveNumbers,
  type Stateful,
} from '../discretisation/stateful.js';
import { inPlane } from '../fv/plane.js';
import type { Plane } from '../fv/problem.js';
import { randomAt } from '../mesh/generate/boxNodes.js';
import type { Geometry } from '../mesh/geometry.js';
import { allReduce } from '../parallel/communicator.js';
import { squareRoot } from '../support/tensors.js';
import { add, brief, cross, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import type { Entry } from './boundaries.js';
import { valuesAt } from './localStates.js';
import type { Site } from './site.js';

const { Mode, Stirred } = records;
const shells = 64;
/** Von Kármán's integral length times the waves for each unit of length at his spectrum's knee. */
const kneeLengths = 0.747 / (2 * Math.PI);
/** The cells to the shortest wave that the scheme carries without much loss. */
const cellsPerWave = 8;

export class Stirrer implements Stateful {
  readonly partName: string;
  /** The latest time, and the stream's travel until then. */
  readonly #memory = { time: 0, x: 0, y: 0, z: 0 };
  #stream: Vector = [0, 0, 0];
  readonly #site: Site;
  readonly #entry: Entry;
  readonly #device: Device;
  readonly #plane?: Plane;
  readonly #rows: Float64Array;
  readonly #values: { readonly modes: Field<typeof Mode.width>; readonly faces: Field<typeof Stirred.width> };
  /** What the mean velocities were taken from. */
  #posed?: Entry['posed'];

  /** Collective. */
  constructor(site: Site, device: Device, entry: Entry, stirring: Stirring, { cellCentre }: Geometry, plane?: Plane) {
    const { units, files, communicator, mesh } = site;
    const [{ faces }, { stress }] = [entry, stirring];
    const lengths = valuesAt(site, stirring.length, faces.points);
    const [amplitudes, search] =
      'file' in stress ? [files.amplitudes(stress), files.search(stress)] : [[squareRoot(stress)!], (): number => 0];
    this.partName = `stirring ${entry.key}`;
    this.#site = site;
    this.#entry = entry;
    this.#device = device;
    this.#plane = plane;
    this.#rows = new Float64Array(Stirred.width * lengths.length);
    const extremes = [-Infinity, 0];
    lengths.forEach((length, item) => {
      const [row, centre] = [this.#rows.subarray(Stirred.width * item), faces.centre(item)];
      const depth = 2 * norm(subtract(centre, vectorAt(cellCentre, mesh.faceCells[2 * faces.faces[item]])));
      const cutOff = 1 / (cellsPerWave * Math.max(depth, plane ? 0 : Math.sqrt(faces.area(item))));
      const amplitude = amplitudes[search(units.worldPosition(centre))];
      row.set(centre, Stirred.position);
      for (let column = 0; column < 3; column++)
        row.set(this.#toSolver(vectorAt(amplitude, column)), Stirred.amplitude + 3 * column);
      row[Stirred.knee] = Math.min(kneeLengths / length, 100 * cutOff);
      row[Stirred.cutOff] = cutOff;
      extremes[0] = Math.max(extremes[0], -Math.min(row[Stirred.knee], cutOff));
      extremes[1] = Math.max(extremes[1], cutOff);
    });
    const [negated, most] = allReduce(communicator, 'maximum', extremes);
    const area = faces.integral(() => 1);
    const coarse =
      faces.integral((item) =>
        Number(kneeLengths / lengths[item] > this.#rows[Stirred.width * item + Stirred.cutOff]),
      ) / area;
    if (coarse > 0.5)
      site.note(
        'warning',
        `${stirring.key}: on ${brief(Math.round(100 * coarse))} % of this boundary the cells are larger than the length scale, so its eddies are made larger.`,
      );
    const amplitude = [0, 1, 2].map((column) =>
      this.#meanOf((item) => vectorAt(this.#rows.subarray(Stirred.width * item + Stirred.amplitude), column)),
    );
    this.#values = {
      modes: device.allocate(3 * shells, Mode.width),
      faces: device.allocate(lengths.length, Stirred.width),
    };
    device.upload(this.#values.modes, modesOf(stirring.seed, [-negated / 3, 1.5 * most], amplitude, plane));
  }

  /** Collective. `time` is in the solver's units. */
  stir(time: number): void {
    const { posed, problem } = this.#entry;
    if (posed !== this.#posed) {
      posed.values.forEach(({ state }, item) =>
        this.#rows.set(this.#toSolver(state.velocity), Stirred.width * item + Stirred.meanVelocity),
      );
      this.#device.upload(this.#values.faces, this.#rows);
      this.#posed = posed;
      this.#stream = this.#toSolver(this.#meanOf((item) => posed.values[item].state.velocity));
      if (norm(this.#stream) === 0 && this.#site.settings.driven.length === 0)
        this.#site.note(
          'warning',
          `${this.#entry.key} > turbulence: there is no stream to carry the eddies in, so they stand still.`,
        );
    }
    const { time: before, x, y, z } = this.#memory;
    const drift = add([x, y, z], scale(this.#stream, time - before));
    Object.assign(this.#memory, { time, x: drift[0], y: drift[1], z: drift[2] });
    this.#device.launch(
      stirStream,
      { ...this.#values, drift, shells, given: problem!.given },
      upTo(posed.values.length),
    );
  }

  save(part: PartWriter): void {
    saveNumbers(part, this.#memory);
  }

  restore(part: PartReader): void {
    restoreNumbers(part, this.#memory);
  }

  /** Collective. By area. */
  #meanOf(at: (item: number) => Vector): Vector {
    const { faces } = this.#entry;
    return scale(
      vectorAt(
        [0, 1, 2].map((axis) => faces.integral((item) => at(item)[axis])),
        0,
      ),
      1 / faces.integral(() => 1),
    );
  }

  #toSolver(velocity: Vector): Vector {
    return scale(this.#plane ? inPlane(velocity, this.#plane.normal) : velocity, 1 / this.#site.units.speed);
  }
}

/**
 * Each shell is three axes, turned at random. A wave runs across the swing that the mean `amplitude` makes of
 * its axis, and so has no divergence: a part that had would leave as sound.
 */
function modesOf(
  seed: number,
  [least, most]: readonly number[],
  amplitude: readonly Vector[],
  plane?: Plane,
): Float64Array {
  const rows = new Float64Array(3 * shells * Mode.width);
  let draws = 0;
  const random = (): number => randomAt(seed, draws++, 0);
  const anyDirection = (): Vector => {
    const [z, angle] = [2 * random() - 1, 2 * Math.PI * random()];
    return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
  };
  for (let shell = 0; shell < shells; shell++) {
    const first = plane?.normal ?? anyDirection();
    const aside = inPlane(anyDirection(), first);
    const second = scale(aside, 1 / norm(aside));
    const axes = [first, second, cross(first, second)];
    axes.forEach((swing, k) => {
      const stretched = amplitude.map((column, axis) => scale(column, swing[axis])).reduce(add);
      const across = cross(stretched, plane?.normal ?? anyDirection());
      const heading = norm(across) > 0 ? scale(across, 1 / norm(across)) : second;
      const wave = scale(heading, least * (most / least) ** (shell / (shells - 1)));
      const row = rows.subarray((3 * shell + k) * Mode.width);
      row.set(wave, Mode.wave);
      row.set(swing, Mode.swing);
      row[Mode.phase] = random();
    });
  }
  return rows;
}
