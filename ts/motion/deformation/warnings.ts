/** Tells the user, once each, where a deformation does what they may not expect. */
import type { Deformation } from '../../config/case.js';
import { lengthAt } from '../../mesh/geometry.js';
import { describePatch, facesOf } from '../../mesh/localMesh.js';
import { allReduce } from '../../parallel/communicator.js';
import { pickLists } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { brief, describePoint, dot, scale, vectorAt } from '../../support/vector.js';
import { areaVectors, forEachEdge, type Polygons } from './boundary.js';
import { differences, longest } from './points.js';
import type { Base } from './rbf.js';
import type { DeformerContext, Role } from './roles.js';

/** As a share of the surface's greatest displacement, and of its distance from the origin. */
const [notable, roundOff] = [1e-4, 1e-12];

/** Its face's unit normal at each corner. A slip wall's nodes may slide along it, as beside a piston. */
function cornerNormals(wall: Polygons): Float64Array {
  const [areas, normals] = [areaVectors(wall), new Float64Array(3 * wall.faceNodes.length)];
  let corner = 0;
  forEachEdge(wall, (_from, _to, face) =>
    normals.set(scale(vectorAt(areas, face), 1 / (lengthAt(areas, face) || 1)), 3 * corner++),
  );
  return normals;
}

export class Warnings {
  readonly #context: Omit<DeformerContext, 'mesh'>;
  readonly #walls: readonly { readonly name: string; readonly nodes: Int32Array; readonly normals?: Float64Array }[];
  readonly #said = new Set<string>();

  constructor(
    { mesh, ...context }: DeformerContext,
    private readonly deformation: Deformation,
    roles: readonly Role[],
    private readonly surfacePoints: Float64Array,
  ) {
    this.#context = context;
    this.#walls = mesh.patches.flatMap((patch, k) => {
      const condition = context.conditions[k];
      if (roles[k] !== 'wall') return [];
      const { start, items: nodes } = pickLists(mesh.faceStart, mesh.faceNodes, facesOf([patch]));
      const slips = condition.type === 'wall' && condition.kind === 'slip';
      return {
        name: describePatch(patch),
        nodes,
        normals: slips ? cornerNormals({ points: mesh.nodes, faceStart: start, faceNodes: nodes }) : undefined,
      };
    });
  }

  /** Collective. From what the surface was `asked` and `granted`, and the displacements of the nodes. */
  review(asked: Float64Array, granted: Float64Array, ofNodes: Float64Array): void {
    const least = notable * longest(asked) + roundOff * longest(this.surfacePoints);
    const denied = differences(asked, granted);
    const most = longest(denied);
    if (most > least) {
      let point = 0;
      while (lengthAt(denied, point) < most) point++;
      this.#once(
        'surface',
        `the surface stays ${brief(most)} m from where it is sent, at ${describePoint(vectorAt(this.surfacePoints, point))}. ` +
          "Its nodes cannot leave a symmetry plane or a zone of 'fixed zones', or part from a periodic or 2D twin.",
      );
    }
    if (this.#walls.length === 0) return;
    const own = this.#walls.map(({ nodes, normals }) =>
      nodes.reduce(
        (far, node, corner) =>
          Math.max(
            far,
            normals ? Math.abs(dot(vectorAt(ofNodes, node), vectorAt(normals, corner))) : lengthAt(ofNodes, node),
          ),
        0,
      ),
    );
    allReduce(this.#context.communicator, 'maximum', own).forEach((distance, wall) => {
      const { name } = this.#walls[wall];
      if (distance > least)
        this.#once(
          name,
          `the wall ${name} is dragged along, by ${brief(distance)} m. To hold it, list it in 'fixed zones'.`,
        );
    });
  }

  /** Refuses a greedy base that is too far out. */
  reviewBase({ points, error }: Base): void {
    const { key, method } = this.deformation;
    if (method.type !== 'rbf' || error <= method.tolerance) return;
    const shortfall = `selection ends at ${points} points with an error of ${brief(error)} m`;
    if (error <= method.maxError)
      return this.#once('tol', `${shortfall}, above 'tol'. Narrower functions take the surface the rest of the way.`);
    throw new InputError({
      file: this.#context.source,
      where: `${key} > max error`,
      message: `${shortfall}, above ${brief(method.maxError)} m`,
      remedy: "Check that the surface moves smoothly. Else lower 'alpha', or use the type 'rbf multiscale'.",
    });
  }

  #once(subject: string, text: string): void {
    if (!this.#said.has(subject)) this.#context.note('warning', `${this.deformation.key}: ${text}`);
    this.#said.add(subject);
  }
}
