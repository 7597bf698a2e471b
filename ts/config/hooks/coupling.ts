/** The coupled surface as JavaScript hooks see it. python/zcfd/coupling.py is its twin. */
import { add, cross, norm, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import type { HookCall, HookSurface } from '../hookCalls.js';

/** Vectors are flat lists of x, y and z, in SI units. The arguments that zCFD's methods take are accepted, not read. */
export interface GenericFsi {
  /** Gives the number of faces. */
  init(mesh?: unknown): number;
  init_morphing(mesh?: unknown): void;
  /** Absolute, for each face. */
  get_pressures(solverData?: unknown, mesh?: unknown): number[];
  /** As long as the face's area, and pointing out of the fluid. */
  get_faceNormals(mesh?: unknown): number[];
  get_faceCentres(mesh?: unknown): number[];
  /** Where they now are. */
  get_fsi_nodes(mesh?: unknown): number[];
  /** Each face's nodes in turn, as places from 0 in `get_fsi_nodes`. */
  get_fsi_face_nodes(): number[];
  /** How many nodes each face has. */
  get_fsi_face_sizes(): number[];
  /** The mesh file's number for each node. */
  get_fsi_node_labels(): number[];
  /** Of friction and of the pressure above the reference, on the structure. */
  get_face_forces(): number[];
  /** Shares of the faces' forces, with the same sum and moment. */
  get_node_forces(): number[];
  get_displacements(): number[];
  /** Takes each node's whole displacement from the undeformed surface, flat or in rows of three. */
  deform_mesh(
    mesh: unknown,
    displacements: ArrayLike<number> | readonly ArrayLike<number>[],
    dt?: number,
    flag?: unknown,
  ): void;
}

type Loads = Pick<HookCall, 'displacements' | 'pressures' | 'forces'>;

interface Face {
  readonly nodes: Int32Array;
  readonly normal: Vector;
  readonly centre: Vector;
  /** The weights of its nodes whose mean is the centre. */
  readonly shares: readonly number[];
}

export class Coupling implements GenericFsi {
  readonly #surface: HookSurface;
  #loads: Loads;
  #asked?: Float64Array;
  #faces?: Face[];

  constructor(surface: HookSurface) {
    this.#surface = surface;
    const zeros = (length: number): Float64Array => new Float64Array(length);
    const faces = this.init();
    this.#loads = { displacements: zeros(surface.points.length), pressures: zeros(faces), forces: zeros(3 * faces) };
  }

  /** Before a hook. */
  receive(loads: Loads): void {
    this.#loads = loads;
    this.#asked = this.#faces = undefined;
  }

  /** What the hook gave to `deform_mesh`. */
  get asked(): Float64Array | undefined {
    return this.#asked;
  }

  init(): number {
    return this.#surface.faceStart.length - 1;
  }

  init_morphing(): void {
    // The solver has prepared the deformation.
  }

  get_pressures(): number[] {
    return Array.from(this.#loads.pressures);
  }

  get_faceNormals(): number[] {
    return this.#measure().flatMap(({ normal }) => normal);
  }

  get_faceCentres(): number[] {
    return this.#measure().flatMap(({ centre }) => centre);
  }

  get_fsi_nodes(): number[] {
    return this.get_displacements().map((shift, k) => this.#surface.points[k] + shift);
  }

  get_fsi_face_nodes(): number[] {
    return Array.from(this.#surface.faceNodes);
  }

  get_fsi_face_sizes(): number[] {
    const { faceStart } = this.#surface;
    return Array.from(faceStart.subarray(1), (end, face) => end - faceStart[face]);
  }

  get_fsi_node_labels(): number[] {
    return Array.from(this.#surface.nodeIds);
  }

  get_face_forces(): number[] {
    return Array.from(this.#loads.forces);
  }

  get_node_forces(): number[] {
    const sums = new Array<number>(this.#surface.points.length).fill(0);
    this.#measure().forEach(({ nodes, shares }, face) =>
      nodes.forEach((node, k) => {
        for (let axis = 0; axis < 3; axis++) sums[3 * node + axis] += shares[k] * this.#loads.forces[3 * face + axis];
      }),
    );
    return sums;
  }

  get_displacements(): number[] {
    return Array.from(this.#asked ?? this.#loads.displacements);
  }

  deform_mesh(_mesh: unknown, displacements: unknown): void {
    const { length } = this.#surface.points;
    const wanted = `deform_mesh takes the mesh and then ${length} numbers, x, y and z for each of ${length / 3} nodes`;
    const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);
    if (!isList(displacements)) throw new TypeError(wanted);
    const flat = Array.from(displacements).flatMap((row) =>
      isList(row) && row.length === 3 ? Array.from(row) : [row],
    );
    if (flat.length !== length) throw new RangeError(`${wanted}, but was given ${flat.length}`);
    const bad = flat.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) {
      const place = `${'xyz'[bad % 3]} of node ${Math.floor(bad / 3)}`;
      throw new RangeError(`deform_mesh takes finite displacements, but was given ${String(flat[bad])} as ${place}`);
    }
    this.#asked = Float64Array.from(flat as number[]);
    this.#faces = undefined;
  }

  #measure(): Face[] {
    if (this.#faces) return this.#faces;
    const { faceStart, faceNodes } = this.#surface;
    const points = Float64Array.from(this.get_fsi_nodes());
    return (this.#faces = Array.from({ length: this.init() }, (_, face) =>
      measureFace(faceNodes.subarray(faceStart[face], faceStart[face + 1]), points),
    ));
  }
}

/** As a fan of triangles about the mean of its corners. */
function measureFace(nodes: Int32Array, points: Float64Array): Face {
  const corners = Array.from(nodes, (node) => vectorAt(points, node));
  const count = corners.length;
  const middle = scale(corners.reduce(add), 1 / count);
  const spokes = corners.map((corner) => subtract(corner, middle));
  const triangles = spokes.map((spoke, k) => scale(cross(spoke, spokes[(k + 1) % count]), 0.5));
  const areas = triangles.map(norm);
  const area = areas.reduce((sum, each) => sum + each);
  const shares = areas.map((each, k) => (1 / count + (area > 0 ? (each + areas.at(k - 1)!) / area : 2 / count)) / 3);
  const centre = spokes.reduce((sum, spoke, k) => add(sum, scale(spoke, shares[k])), middle);
  return { nodes, normal: triangles.reduce(add), centre, shares };
}
