/** The acoustic mesh of a model that is one cell thick. It is made in the xy plane, and then extruded. */
import { buildFaceMesh, type BuiltMesh } from '../mesh/buildFaces.js';
import { elementCount, type ElementMesh } from '../mesh/elementMesh.js';
import { boundaryCode } from '../mesh/faceMesh.js';
import { type Box, boxRound, diagonalOf } from '../support/box.js';
import { InputError } from '../support/errors.js';
import { add, brief as shown, byAxis, describePoint, norm, scale, type Vector } from '../support/vector.js';
import { checkBrief, checkCellCount, floorOf, type MeshBrief, outerBox } from './brief.js';
import { curveLength, cutAtCorners, divide } from './curves.js';
import { liesInSide, type Model } from './model.js';
import {
  type Axes,
  clip,
  closingSegments,
  directionOf,
  findLoops,
  groupBy,
  keyOf,
  nearness,
  type Segment,
} from './outline.js';
import { fillings, fillOutlines } from './planes.js';
import { MeshingFailure, successes } from './runGmsh.js';
import { SizeField } from './sizeField.js';
import { thicken } from './thicken.js';

/** In place of the model's own depth, with periodic ends. */
export interface Span {
  readonly length: number;
  readonly layers?: number;
}

const axes: Axes = [0, 1];
/** Gmsh takes minutes to find a partner for each of many more triangles than this. */
const mostMatched = 60_000;

export function meshSection(model: Model, asked: MeshBrief, span?: Span): BuiltMesh {
  const depthAxis = model.depthAxis!;
  const flat = (point: Vector): Vector => [point[0], point[3 - depthAxis], 0];
  const flatBox = ([low, high]: Box): Box => [flat(low), flat(high)];
  const refinements = asked.refinements.map(({ box, size }) => ({ box: flatBox(box), size }));
  const brief = { ...asked, refinements, box: asked.box && flatBox(asked.box) };

  const edges = edgesOf(model, flat);
  const walls = edges.filter(({ zone }) => model.walls.has(zone));
  const endsOf = (segments: readonly Segment[]): Vector[] => segments.flatMap(({ from, to }) => [from, to]);
  const box = flatBox(outerBox(brief, endsOf(walls)));
  const inside = clip(prolonged(model, edges, box), box, axes);
  if (!inside.some(({ zone }) => model.walls.has(zone)))
    throw new InputError({
      where: '--box',
      message: 'no wall lies in it',
      remedy: 'Give its corners in metres, after --scale.',
    });
  const outline = [...inside, ...closingSegments(inside, box, axes, model.zoneFor(boundaryCode.farfield))];
  checkBrief(brief, boxRound(endsOf(outline)), axes);

  const loops = findLoops(outline, axes);
  const bodies = loops.map((loop) => boxRound(endsOf(loop)));
  const sizes = new SizeField(brief, floorOf(brief, [...bodies, boxRound(endsOf(walls))]));
  brief.note(`Curvature may ask for cells down to ${shown(sizes.floor)} m`);
  const curves = loops.flatMap((loop) => cutAtCorners(loop, axes, brief.featureAngle, sizes));
  const divided = curves.map((curve) => divide(curve, sizes));
  // Only an even number of edges can bound quadrilaterals alone.
  const open = curves.filter(([{ zone }]) => !model.walls.has(zone));
  const longest = (open.length > 0 ? open : curves).reduce((a, b) => (curveLength(b) > curveLength(a) ? b : a));
  if (divided.flat().length % 2 === 1) divided[curves.indexOf(longest)] = divide(longest, sizes, 1);

  const elements = fill(divided.flat(), sizes, brief.trianglesOnly);

  const [low, high] = model.bounds.map((corner) => corner[depthAxis]);
  const depth = span?.length ?? high - low;
  const finest = Math.min(brief.size, ...refinements.map(({ size }) => size));
  const layers = span ? (span.layers ?? Math.max(Math.ceil(depth / finest - 1e-9), 2)) : 1;
  checkCellCount(layers * (elements.cells.start.length - 1), brief.mostCells, `of ${layers} layers`);
  const built = buildFaceMesh(elements, { plane: depthAxis === 2 ? 'xy' : 'xz', depth, layers });
  const { nodes } = built.mesh;
  const start = Math.abs(low) <= Math.abs(high) ? low : high - depth;
  for (let at = depthAxis; at < nodes.length; at += 3) nodes[at] += depthAxis === 2 ? start : start + depth;
  // The thin walls that the builder warns of are the model's own.
  return { ...(span ? withPeriodicEnds(built, depthAxis) : built), warnings: [] };
}

/** Quadrilaterals are cheaper to run, unless one of them is so poor that it shortens the step. */
function fill(segments: readonly Segment[], sizes: SizeField, trianglesOnly: boolean): ElementMesh {
  const fillWith = (filling: string): { elements: ElementMesh; cost: number } => {
    const elements = { ...fillOutlines([{ segments, axes }], sizes, filling), cellZone: undefined };
    const thickness = thicken(elements);
    if (!(thickness > 0)) throw new MeshingFailure('some of its cells are inside out');
    return { elements, cost: elements.cells.nodes.length / thickness };
  };
  const triangles = fillWith(fillings.triangles);
  if (trianglesOnly) return triangles.elements;
  const isLarge = elementCount(triangles.elements.cells) > mostMatched;
  const paired = isLarge ? fillings.mostlyQuadrilaterals : fillings.quadrilaterals;
  return [...successes([() => triangles, () => fillWith(paired)])].reduce((a, b) => (b.cost < a.cost ? b : a)).elements;
}

/** Where the model's boundary meets its lower plane. */
function edgesOf({ facets, bounds, depthAxis }: Model, flat: (point: Vector) => Vector): Segment[] {
  const isLow = (point: Vector): boolean => liesInSide([point], bounds, depthAxis!, 0);
  return facets.flatMap(({ corners, zone }) =>
    corners.every(isLow)
      ? []
      : corners.flatMap((corner, k) => {
          const next = corners[(k + 1) % corners.length];
          const [from, to] = (depthAxis === 2 ? [corner, next] : [next, corner]).map(flat);
          return isLow(corner) && isLow(next) && keyOf(from) !== keyOf(to) ? { from, to, zone } : [];
        }),
  );
}

/** The walls and symmetry lines. Those that end on an open boundary go straight on, out of the box. */
function prolonged({ file, walls, bounds }: Model, edges: readonly Segment[], box: Box): Segment[] {
  const isKept = ({ zone }: Segment): boolean => walls.has(zone) || zone.code === boundaryCode.symmetry;
  const kept = edges.filter(isKept);
  const others = groupBy(
    edges.filter((edge) => !isKept(edge)).flatMap(({ from, to, zone }) => [from, to].map((point) => ({ point, zone }))),
    ({ point }) => keyOf(point),
  );
  const reach = 2 * (diagonalOf(bounds) + diagonalOf(boxRound([...box, ...bounds])));
  const beyond = (edge: Segment, end: Vector, sign: number): Segment[] => {
    const met = others.get(keyOf(end))?.[0].zone;
    if (!met) return [];
    if (met.code === boundaryCode.wall)
      throw new InputError({
        file,
        message: `'${edge.zone.name}' meets the wall '${met.name}' at ${describePoint(end)}, which is left out`,
        remedy: `Add ${met.name} to --zones.`,
      });
    const heading = scale(directionOf(edge), sign / norm(directionOf(edge)));
    const far = add(
      end,
      byAxis((axis) => (Math.abs(heading[axis]) < nearness ? 0 : reach * heading[axis])),
    );
    return [{ ...edge, from: sign > 0 ? end : far, to: sign > 0 ? far : end }];
  };
  return [...kept, ...kept.flatMap((edge) => [...beyond(edge, edge.from, -1), ...beyond(edge, edge.to, 1)])];
}

/** An extrusion's ends are its last two zones. */
function withPeriodicEnds(built: BuiltMesh, depthAxis: number): BuiltMesh {
  const { faceZone, faceCode } = built.mesh;
  const zoneNames = new Map(built.mesh.zoneNames);
  const ends = [...zoneNames.keys()].slice(-2).sort((a, b) => a - b);
  ends.forEach((zone, end) => zoneNames.set(zone, `periodic_${'xyz'[depthAxis]}${end ? 'max' : 'min'}`));
  faceZone.forEach((zone, face) => ends.includes(zone) && (faceCode[face] = boundaryCode.periodic));
  return { ...built, mesh: { ...built.mesh, zoneNames } };
}
