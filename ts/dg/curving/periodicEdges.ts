/** Which edges are one and the same across periodic boundaries. Nodes have the file's numbers. */
import type { LocalMesh } from '../../mesh/localMesh.js';
import { PointTree } from '../../mesh/pointTree.js';
import type { Communicator } from '../../parallel/communicator.js';
import { followedBy, inverse, type Motion, move, standstill, turn } from '../../support/motion.js';
import { add, norm, scale, subtract, type Vector } from '../../support/vector.js';
import { addTo, type Facet, gatherFacets } from './facets.js';

export interface Image {
  readonly from: number;
  readonly to: number;
  /** What brings it to the edge that it is an image of. */
  readonly motion: Motion;
}

const centreOf = ({ points }: Facet): Vector => scale(points.reduce(add), 1 / points.length);

/** The partner's node at each corner. Offsets from the centres tell them apart even where thin faces match roughly. */
function matchingNodes(facet: Facet, partner: Facet, motion: Motion): number[] {
  const size = facet.points.length;
  const [centre, itsCentre] = [centreOf(facet), centreOf(partner)];
  const theirs = partner.points.map((point) => add(centre, turn(motion, subtract(point, itsCentre))));
  const opposite = (first: number, k: number): number => (first + size - k) % size;
  const misfits = theirs.map((_, first) =>
    facet.points.reduce((sum, point, k) => sum + norm(subtract(point, theirs[opposite(first, k)])), 0),
  );
  const best = misfits.indexOf(Math.min(...misfits));
  return facet.nodes.map((_, k) => partner.nodes[opposite(best, k)]);
}

export class PeriodicEdges {
  /** By an edge's first node: its second, and its image across one boundary. */
  readonly #partners = new Map<number, { to: number; image: Image }[]>();

  /** Collective. */
  constructor(communicator: Communicator, mesh: LocalMesh) {
    const patches = mesh.patches.filter(({ joined }) => joined === 'periodic');
    const facets = gatherFacets(communicator, mesh, patches);
    const tree = new PointTree(Float64Array.from(facets.flatMap(centreOf)));
    for (const facet of facets) {
      const { nodes, motion = standstill } = facet;
      const nearest = { point: 0, distance: Infinity };
      tree.nearest(move(inverse(motion), centreOf(facet)), nearest);
      if (facets[nearest.point].nodes.length !== nodes.length) continue;
      const theirs = matchingNodes(facet, facets[nearest.point], motion);
      nodes.forEach((node, k) => {
        const next = (k + 1) % nodes.length;
        addTo(this.#partners, node, { to: nodes[next], image: { from: theirs[k], to: theirs[next], motion } });
        addTo(this.#partners, nodes[next], { to: node, image: { from: theirs[next], to: theirs[k], motion } });
      });
    }
  }

  /** The edge itself, and then all its images. */
  imagesOf(from: number, to: number): Image[] {
    const images: Image[] = [{ from, to, motion: standstill }];
    for (const known of images) {
      for (const { to: end, image } of this.#partners.get(known.from) ?? []) {
        if (end !== known.to || images.some((each) => each.from === image.from && each.to === image.to)) continue;
        images.push({ ...image, motion: followedBy(image.motion, known.motion) });
      }
    }
    return images;
  }

  /** Whether the edge is its own partner. */
  isOnAxis(from: number, to: number): boolean {
    return (
      this.#partners.get(from)?.some((each) => each.to === to && each.image.from === from && each.image.to === to) ??
      false
    );
  }
}
