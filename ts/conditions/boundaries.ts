/** A mesh's boundary conditions, from the case to the device. All of it is collective. */
import { isDeepStrictEqual } from 'node:util';
import type { BoundaryCondition, Case } from '../config/case.js';
import type { Device } from '../device/device.js';
import { records } from '../device/generated/kernels.js';
import { inPlane } from '../fv/plane.js';
import type { BoundaryProblem, Plane } from '../fv/problem.js';
import type { Geometry } from '../mesh/geometry.js';
import { allReduce } from '../parallel/communicator.js';
import { InputError } from '../support/errors.js';
import { dot, norm, scale, type Vector } from '../support/vector.js';
import type { CellFrames } from '../zones/frames.js';
import { BoundaryFaces, type FaceValues, type PosedBoundary } from './boundaryFaces.js';
import type { EddyLevels } from './eddyLevels.js';
import { poseFarField, poseInflow, poseOutflow } from './openings.js';
import { keyOf, type Site } from './site.js';
import { poseWall } from './walls.js';

/** A vector whose share across a 2D case's planes is below this lies in them. */
export const inPlaneTolerance = 1e-6;

export interface Entry {
  readonly key: string;
  readonly faces: BoundaryFaces;
  condition: Exclude<BoundaryCondition, { type: 'periodic' | 'overset' }>;
  posed: PosedBoundary;
  problem?: BoundaryProblem;
}

const { Given } = records;

export class Boundaries {
  readonly entries: Entry[];
  readonly #site: Site;
  #target?: { readonly device: Device; readonly eddies?: EddyLevels; readonly plane?: Plane };

  constructor(site: Site, geometry: Geometry, frames?: CellFrames) {
    const { conditions, settings } = site;
    this.#site = site;
    this.entries = [...new Set(conditions)]
      .filter((condition) => condition.type !== 'periodic' && condition.type !== 'overset')
      .map((condition) => {
        const patches = conditions.flatMap((each, k) => (each === condition ? k : []));
        const faces = new BoundaryFaces(site, geometry, patches);
        return { key: keyOf(settings, condition), faces, condition, posed: pose(site, condition, faces, frames) };
      });
  }

  /** In m/s: the fastest stream or wall, or the speed that the differences of pressure can give. */
  typicalSpeed(): number {
    const { settings, communicator } = this.#site;
    const { pressure, temperature, velocity } = settings.initial.condition;
    const own = [norm(velocity), pressure, -pressure];
    for (const { condition, posed } of this.entries) {
      own[0] = Math.max(own[0], posed.speed ?? 0);
      for (const { state } of 'condition' in condition ? posed.values : [])
        [norm(state.velocity), state.pressure, -state.pressure].forEach(
          (value, k) => (own[k] = Math.max(own[k], value)),
        );
    }
    const [speed, highest, negated] = allReduce(communicator, 'maximum', own);
    return Math.max(
      speed,
      Math.sqrt((2 * settings.material.gasConstant * temperature * (highest + negated)) / highest),
    );
  }

  /** The key of a condition that sends the flow along `normal`, if there is one. */
  findCrossing(normal: Vector): string | undefined {
    const crosses = ({ state, direction = state.velocity }: FaceValues): boolean =>
      Math.abs(dot(direction, normal)) > inPlaneTolerance * norm(direction);
    const own = this.entries.map(({ condition, posed }) =>
      Number(condition.type !== 'outflow' && posed.values.some(crosses)),
    );
    const entry = this.entries[allReduce(this.#site.communicator, 'maximum', own).indexOf(1)] as Entry | undefined;
    return entry && ('condition' in entry.condition ? entry.condition.condition.key : entry.key);
  }

  /** Gives the height of the sand grains on a boundary face, unless all walls are smooth. */
  roughness(): ((face: number) => number) | undefined {
    if (!this.entries.some(({ condition }) => condition.type === 'wall' && condition.roughness)) return undefined;
    const { faceCount, interiorFaceCount } = this.#site.mesh;
    const heights = new Float64Array(faceCount - interiorFaceCount);
    for (const { faces, posed } of this.entries)
      faces.faces.forEach(
        (face, item) => (heights[face - interiorFaceCount] = posed.values[posed.varies ? item : 0].roughness ?? 0),
      );
    return (face) => heights[face - interiorFaceCount];
  }

  /** Gives one for each patch that is not joined. */
  upload(device: Device, eddies?: EddyLevels, plane?: Plane): (BoundaryProblem | undefined)[] {
    this.#target = { device, eddies, plane };
    for (const entry of this.entries) {
      const { kind, values, varies, sheared = false, hasWallLaw = false, exit } = entry.posed;
      const rows = Math.max(values.length, 1);
      entry.problem = {
        kind,
        sheared: Number(sheared),
        varies: Number(varies),
        given: device.allocate(rows, Given.width),
        patches: entry.faces.patches,
        hasWallLaw,
        slides: entry.condition.type === 'wall' && Boolean(entry.condition.motion),
        exit,
        rise: exit && device.allocate(rows, 1),
      };
      this.#write(entry);
    }
    return this.#site.conditions.map((_, k) => this.entries.find(({ faces }) => faces.patches.includes(k))?.problem);
  }

  /** Takes up what driven conditions have changed, and says whether there was any. */
  revise(settings: Case): boolean {
    const site = { ...this.#site, settings, note: (): void => undefined };
    const refuse = (where: string, message: string, remedy: string): never => {
      throw new InputError({ file: settings.source, where, message, remedy });
    };
    let changed = false;
    for (const entry of this.entries) {
      const condition = settings.boundaries.find(({ key }) => key === entry.key)?.boundary;
      if (!condition || !('condition' in condition) || isDeepStrictEqual(condition, entry.condition)) continue;
      const [before, posed] = [entry.posed, pose(site, condition, entry.faces)];
      if (posed.kind !== before.kind || posed.varies !== before.varies || posed.sheared !== before.sheared)
        refuse(
          condition.condition.key,
          'the function has changed which keys it gives',
          'Return the same keys at every call.',
        );
      Object.assign(entry, { condition, posed });
      this.#write(entry);
      if (entry.problem?.exit?.kind === 'massFlow') Object.assign(entry.problem.exit, posed.exit);
      changed = true;
    }
    const { plane } = this.#target!;
    const crossing = changed && plane && this.findCrossing(plane.normal);
    if (crossing)
      refuse(
        crossing,
        'its velocity now runs into the two planes of this 2D mesh',
        'Check which axes the mesh lies in.',
      );
    return changed;
  }

  #write({ posed: { values }, problem, condition }: Entry): void {
    const [{ device, eddies, plane }, { units }] = [this.#target!, this.#site];
    const levels = 'condition' in condition ? eddies?.of(values.map(({ state }) => state)) : undefined;
    const rows = new Float64Array(Given.width * values.length);
    values.forEach(({ state, direction, massFlux = 0, spin = [0, 0, 0], wallTemperature = 0, roughness = 0 }, item) => {
      const row = rows.subarray(Given.width * item);
      const velocity = direction ?? scale(state.velocity, 1 / units.speed);
      row.set(units.primitive(state), Given.stream);
      row.set(plane ? inPlane(velocity, plane.normal) : velocity, Given.stream + records.Primitive.velocity);
      if (eddies && levels) row.set(levels.subarray(eddies.count * item, eddies.count * (item + 1)), Given.eddies);
      row.set(scale(spin, units.time), Given.spin);
      row[Given.massFlux] = massFlux / units.massFlux;
      row[Given.temperature] = wallTemperature / units.temperature;
      row[Given.roughness] = roughness;
    });
    device.upload(problem!.given!, rows);
  }
}

function pose(site: Site, condition: Entry['condition'], faces: BoundaryFaces, frames?: CellFrames): PosedBoundary {
  switch (condition.type) {
    case 'symmetry':
      return {
        kind: 'symmetry',
        values: [{ state: { ...site.settings.reference, velocity: [0, 0, 0] } }],
        varies: false,
      };
    case 'wall':
      return poseWall(site, condition, faces, frames);
    case 'farfield':
      return poseFarField(site, condition, faces);
    case 'inflow':
      return poseInflow(site, condition, faces);
    case 'outflow':
      return poseOutflow(site, condition, faces);
  }
}
