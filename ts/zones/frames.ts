/** Rotating and translating frames. Velocities stay absolute, and the faces of a frame's cells move through them. */
import type { Site } from '../conditions/site.js';
import type { RigidVelocity } from '../config/case.js';
import type { Place } from '../fv/place.js';
import { type Geometry, lengthAt } from '../mesh/geometry.js';
import { facesOf } from '../mesh/localMesh.js';
import { allReduce } from '../parallel/communicator.js';
import { scalars } from '../parallel/halo.js';
import { InputError } from '../support/errors.js';
import { move, turn } from '../support/motion.js';
import { add, cross, dot, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import type { ZoneMembers } from './members.js';

export interface Frame extends RigidVelocity {
  readonly key: string;
  readonly rotates: boolean;
}

/** Frames that cross their border by more than this share of their speed, on average, do not just slide along it. */
const notableCrossing = 0.05;

export function velocityAt(motion: RigidVelocity | undefined, position: Vector): Vector {
  return motion ? add(motion.velocity, cross(motion.spin, subtract(position, motion.origin))) : [0, 0, 0];
}

export type CellFrames = Pick<Frames, 'of'>;

export class Frames {
  readonly all: readonly Frame[];
  readonly #site: Site;
  /** For each cell and ghost: its place in `all`, from 1, or 0. */
  readonly #numbers: Int16Array;

  /** Collective. Undefined where no zone moves. */
  static among(site: Site, place: Place, zones: readonly ZoneMembers[]): Frames | undefined {
    const moving = zones.flatMap(({ key, cells, model }) =>
      'motion' in model ? { cells, frame: { key, rotates: model.type === 'rotating', ...model.motion } } : [],
    );
    return moving.length > 0 ? new Frames(site, place, moving) : undefined;
  }

  private constructor(
    site: Site,
    { device, halo, mesh }: Place,
    moving: readonly { cells: Int32Array; frame: Frame }[],
  ) {
    this.all = moving.map(({ frame }) => frame);
    this.#site = site;
    const numbers = new Float64Array(mesh.cellCount + mesh.ghostCount);
    moving.forEach(({ cells, frame }, k) => {
      const [rival] = allReduce(site.communicator, 'maximum', [
        cells.reduce((most, cell) => Math.max(most, numbers[cell]), 0),
      ]);
      if (rival > 0)
        this.#refuse(
          frame,
          `it shares cells with ${this.all[rival - 1].key}, and a cell can have only one frame`,
          'Make the two zones apart.',
        );
      for (const cell of cells) numbers[cell] = k + 1;
    });
    const field = device.allocate(numbers.length, 1);
    device.upload(field, numbers);
    halo.fill(field, scalars);
    this.#numbers = Int16Array.from(device.download(field));
    this.#checkBoundaries();
  }

  of(cell: number): Frame | undefined {
    return this.#numbers[cell] > 0 ? this.all[this.#numbers[cell] - 1] : undefined;
  }

  /** For each owned cell, in the solver's units. */
  velocities(cellCentre: Float64Array): Float64Array {
    const { mesh, units } = this.#site;
    const values = new Float64Array(3 * mesh.cellCount);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const velocity = velocityAt(this.of(cell), units.worldPosition(vectorAt(cellCentre, cell)));
      values.set(scale(velocity, 1 / units.speed), 3 * cell);
    }
    return values;
  }

  /** Collective. Those of the cells beside some boundary faces. */
  beside(faces: Int32Array): Frame[] {
    const own = new Float64Array(this.all.length + 1);
    for (const face of faces) own[this.#numbers[this.#site.mesh.faceCells[2 * face]]] = 1;
    const touched = allReduce(this.#site.communicator, 'maximum', own);
    return this.all.filter((_, k) => touched[k + 1]);
  }

  /**
   * Collective. The volume that each face sweeps in the solver's unit of time, and each cell's sum of those. Within a frame
   * that sum is exactly zero. A face between two frames has their mean.
   */
  sweep({ faceArea, faceCentre }: Geometry): { faceSweep: Float64Array; cellSweep: Float64Array } {
    const { mesh, units, communicator } = this.#site;
    const [faceSweep, cellSweep] = [new Float64Array(mesh.faceCount), new Float64Array(mesh.cellCount)];
    const border = [0, 0];
    for (let face = 0; face < mesh.faceCount; face++) {
      const sides = [mesh.faceCells[2 * face], mesh.faceCells[2 * face + Number(face < mesh.interiorFaceCount)]];
      const [left, right] = [this.of(sides[0]), this.of(sides[1])];
      faceSweep[face] = this.#sweepOf(face, left);
      if (left === right) continue;
      const half = 0.5 * (this.#sweepOf(face, right) - faceSweep[face]);
      faceSweep[face] += half;
      for (const cell of sides) if (cell < mesh.cellCount) cellSweep[cell] += half;
      const centre = units.worldPosition(vectorAt(faceCentre, face));
      border[0] += 2 * Math.abs(half) * units.speed;
      border[1] += norm(subtract(velocityAt(left, centre), velocityAt(right, centre))) * lengthAt(faceArea, face);
    }
    this.#checkSymmetry(faceSweep, faceCentre, faceArea);
    const [crossing, sliding] = allReduce(communicator, 'sum', border);
    if (crossing > notableCrossing * sliding) {
      this.#site.note(
        'warning',
        `${this.all.map(({ key }) => key).join(', ')}: the zone's border crosses itself at ${Math.round((100 * crossing) / sliding)} % of its speed, ` +
          "so mass is conserved there only roughly. A rotating zone's border should be faces of the mesh that form a surface of revolution.",
      );
    }
    return { faceSweep, cellSweep };
  }

  /** Exact on the fan of triangles about the face's first node, and so on any surface with the same edges. */
  #sweepOf(face: number, frame: Frame | undefined): number {
    if (!frame) return 0;
    const {
      mesh: { nodes, faceStart, faceNodes },
      units,
    } = this.#site;
    const apex = vectorAt(nodes, faceNodes[faceStart[face]]);
    const velocity = velocityAt(frame, units.worldPosition(apex));
    let sum = 0;
    for (let k = faceStart[face] + 2; k < faceStart[face + 1]; k++) {
      const [a, b] = [subtract(vectorAt(nodes, faceNodes[k - 1]), apex), subtract(vectorAt(nodes, faceNodes[k]), apex)];
      sum += dot(add(velocity, scale(cross(frame.spin, add(a, b)), 1 / 3)), cross(a, b));
    }
    return (0.5 * sum) / units.speed;
  }

  /** A plane that moved along its normal would push the gas as a wall does. */
  #checkSymmetry(faceSweep: Float64Array, faceCentre: Float64Array, faceArea: Float64Array): void {
    const { mesh, conditions, units, communicator } = this.#site;
    mesh.patches.forEach((patch, k) => {
      if (conditions[k].type !== 'symmetry') return;
      const own = new Float64Array(2 * this.all.length);
      for (const face of facesOf([patch])) {
        const number = this.#numbers[mesh.faceCells[2 * face]] - 1;
        if (number < 0) continue;
        const centre = units.worldPosition(vectorAt(faceCentre, face));
        own[2 * number] += Math.abs(faceSweep[face]) * units.speed;
        own[2 * number + 1] += norm(velocityAt(this.all[number], centre)) * lengthAt(faceArea, face);
      }
      const sums = allReduce(communicator, 'sum', own);
      const frame = this.all.find((_, number) => sums[2 * number] > notableCrossing * sums[2 * number + 1]);
      if (frame)
        this.#refuse(
          frame,
          `its motion crosses the symmetry boundary of zone ${patch.zone}, so the flow has no such symmetry`,
          'Check its axis or vector. Use periodic boundaries for a sector, and a slip wall for a surface that moves.',
        );
    });
  }

  #checkBoundaries(): void {
    const { mesh, conditions, units, note, moves } = this.#site;
    const aligned = 1e-4;
    conditions.forEach((condition, k) => {
      if (condition.type !== 'periodic' && condition.type !== 'farfield') return;
      const faces = facesOf([mesh.patches[k]]);
      for (const frame of this.beside(faces)) {
        if (condition.type === 'farfield') {
          const { velocity, key } = condition.condition;
          if (!moves && norm(cross(frame.spin, velocity)) > aligned * norm(frame.spin) * norm(velocity))
            note(
              'warning',
              `${frame.key}: the stream of ${key} crosses the axis, and is not steady in this frame. End the zone short of the far field.`,
            );
          continue;
        }
        const { motion } = condition;
        const own = [0, 0];
        for (const face of faces) {
          const point = units.worldPosition(vectorAt(mesh.nodes, mesh.faceNodes[mesh.faceStart[face]]));
          const [here, there] = [velocityAt(frame, point), velocityAt(frame, move(motion, point))];
          own[0] += norm(subtract(turn(motion, here), there));
          own[1] += norm(here);
        }
        const [strays, speeds] = allReduce(this.#site.communicator, 'sum', own);
        if (strays > aligned * speeds)
          this.#refuse(
            frame,
            'its motion does not repeat across the periodic boundaries',
            "Give it the axis and origin of a rotated pair, or an axis along a linear pair's vector.",
          );
      }
    });
  }

  #refuse({ key }: Frame, message: string, remedy: string): never {
    throw new InputError({ file: this.#site.settings.source, where: key, message, remedy });
  }
}
