/** How much device memory a case needs, judged before anything is allocated. */
import type { Case } from '../config/case.js';
import { kindOf, variablesOf } from '../config/eddyVariables.js';
import { assignBoundaries, slips } from '../config/zones.js';
import type { ZoneSummary } from '../mesh/zones.js';
import type { CellCost } from '../parallel/partition/partitionMesh.js';

/** For imbalance, ghosts, and what output allocates later. */
export const memoryMargin = 1.12;

interface Counts {
  readonly cells: number;
  readonly faces: number;
  readonly boundaryFaces: number;
}

interface SubcellCounts extends Counts {
  /** The points on all the elements' sides. */
  readonly sides: number;
  readonly dimensions: number;
}

const countFaces = (zones: readonly ZoneSummary[]): number => zones.reduce((sum, { faceCount }) => sum + faceCount, 0);
const when = (holds: unknown, bytes: number): number => (holds ? bytes : 0);

/** Of all the fields that the solver allocates. A test holds it to what it really does. */
export function estimateBytes(settings: Case, cells: number, zones: readonly ZoneSummary[], isOverset = false): number {
  const mesh = { cells, faces: countFaces(zones), boundaryFaces: countFaces(zones.filter(({ boundary }) => boundary)) };
  const order = settings.equations.highOrder?.order;
  if (!order && !settings.equations.acoustics) return volumeBytes(settings, mesh, 0.3, isOverset);
  const subcells = countSubcells(mesh, order!, seemsFlat(settings, cells, zones));
  const own = settings.equations.acoustics ? soundBytes : polynomialBytes;
  return volumeBytes(settings, subcells, cells / subcells.cells, isOverset) + own(settings, subcells);
}

/** For the partition: a high-order cell costs as its nodes do. */
export function cellCost(settings: Case, cells: number, zones: readonly ZoneSummary[]): CellCost | undefined {
  const order = settings.equations.highOrder?.order;
  if (!order) return undefined;
  const isFlat = seemsFlat(settings, cells, zones);
  return (faces) => countInElement(faces, order, isFlat).nodes;
}

function seemsFlat(settings: Case, cells: number, zones: readonly ZoneSummary[]): boolean {
  const { conditions } = assignBoundaries(settings, zones);
  return countFaces(zones.filter((_, k) => conditions[k] && slips(conditions[k]))) >= 2 * cells;
}

/** Each count is taken as linear in the number of `faces`. That is near for prisms, and high for pyramids. */
function countInElement(faces: number, order: number, isFlat: boolean): Record<'nodes' | 'sides' | 'joints', number> {
  const [line, fewest] = [order + 1, isFlat ? 5 : 4];
  const [triangle, square] = [(line * (line + 1)) / 2, line ** 2];
  const share = Math.min(Math.max((faces - fewest) / (6 - fewest), 0), 1);
  const between = (inSimplex: number, inBox: number): number => inSimplex + share * (inBox - inSimplex);
  if (isFlat)
    return { nodes: between(triangle, square), sides: between(3, 4) * line, joints: between(1.5, 2) * order * line };
  return {
    nodes: between((triangle * (line + 2)) / 3, square * line),
    sides: between(4 * triangle, 6 * square),
    joints: between(line + 1, 3 * line) * order * line,
  };
}

function countSubcells({ cells, faces, boundaryFaces }: Counts, order: number, isFlat: boolean): SubcellCounts {
  const slots = 2 * faces - boundaryFaces;
  const each = countInElement(slots / cells, order, isFlat);
  const [nodes, sides, joints] = [cells * each.nodes, cells * each.sides, cells * each.joints];
  const [planes, planePoints] = isFlat ? [2 * cells, 2 * nodes] : [0, 0];
  const rimPoints = (sides * (boundaryFaces - planes)) / (slots - planes);
  return {
    cells: nodes,
    faces: joints + (sides + rimPoints) / 2 + planePoints,
    boundaryFaces: rimPoints + planePoints,
    sides,
    dimensions: isFlat ? 2 : 3,
  };
}

/** What the high-order solver adds to the finite volumes of its subcells. */
function polynomialBytes({ equations, marching, boundaries }: Case, counts: SubcellCounts): number {
  const [{ cells: nodes, faces, boundaryFaces, sides, dimensions }, { turbulence, highOrder }] = [counts, equations];
  const eddies = variablesOf(kindOf(turbulence)).length;
  const fluxes = 40 * (nodes * dimensions + sides);
  return (
    nodes * (8 + 24 * dimensions) +
    faces * 20 +
    sides * 4 +
    fluxes +
    when(equations.set !== 'euler' || highOrder?.shocks, fluxes) +
    8 * eddies * (nodes * (1 + 2 * dimensions) + 2 * sides + faces) +
    when(turbulence?.rotation === 'full' || turbulence?.hybrid?.kind === 'sas', nodes * 360) +
    when(highOrder?.shocks, nodes * (8 + 24 * dimensions) + 8 * (sides + faces)) +
    when(
      boundaries.some(({ boundary }) => boundary.type === 'outflow'),
      sides * 24,
    ) +
    when(marching.implicit, (nodes + boundaryFaces) * 8 * (5 + eddies))
  );
}

/** What the acoustic solver adds. Sources may reach every node, and an FRPM grid's margin is two lengths deep. */
function soundBytes(
  { equations: { acoustics } }: Case,
  { cells: nodes, faces, sides, dimensions }: SubcellCounts,
): number {
  const { frpm, volumeSource, recording } = acoustics!;
  const gridCells = frpm.map(({ cells, length, spacing }) => {
    const margins = (4 * (typeof length === 'number' ? length : length.most)) / spacing;
    return 'id' in cells
      ? 0
      : cells
          .toSorted((a, b) => b - a)
          .slice(0, dimensions)
          .reduce((all, count) => all * (count + margins), 1);
  });
  return (
    nodes * (120 + 56 * dimensions + when(frpm.length, 156) + when(volumeSource, 132) + when(recording, 132)) +
    faces * 76 +
    sides * 36 +
    gridCells.reduce((sum, count) => sum + 184 * count, 0)
  );
}

/** `coarseShare` is the size of all multigrid's coarse meshes, over this one's. */
function volumeBytes(
  { equations, marching, material, fluidZones, boundaries, output, transforms, modalModels, fsi }: Case,
  { cells, faces, boundaryFaces }: Counts,
  coarseShare: number,
  isOverset: boolean,
): number {
  const [rows, slots] = [cells + boundaryFaces, 2 * faces - boundaryFaces];
  const eddies = variablesOf(kindOf(equations.turbulence)).length;
  const width = 5 + eddies;

  const turbulence = when(eddies, rows * (32 + 32 * eddies) + cells * (16 + 24 * eddies) + faces * 24 * eddies);
  const hasWallLaw = boundaries.some(({ boundary }) => boundary.type === 'wall' && boundary.kind === 'wallfunction');
  // A zone may have every cell.
  const sources =
    when(
      fluidZones.some(({ model }) => model.type !== 'disc'),
      cells * 156 + rows * 24 + faces * 8,
    ) +
    // Discs may have a tenth of the cells.
    when(
      fluidZones.some(({ model }) => model.type === 'disc'),
      cells * 20,
    ) +
    when(material.gravity, cells * 64) +
    when(hasWallLaw, boundaryFaces * 48 + cells * 8);
  const level =
    faces * 104 + slots * 18 + rows * 64 + boundaryFaces * 80 + cells * (152 + 32 * width) + turbulence + sources;
  const leastSquares = slots * 25 + rows * (192 + 24 * eddies) + cells * 72;
  const freezes = marching.cfl.auto || equations.freezeLimiterCycle !== undefined;
  // Every coarse mesh keeps all the boundary faces, but for a 2D case's planes.
  const keptFaces = boundaryFaces - when(boundaryFaces >= 2 * cells, 2 * cells);
  const coarse = coarseShare * level + rows * 192 + keptFaces * 300 * Math.min(marching.multigrid?.meshes ?? 0, 6);
  const matrices = (2 * cells + slots) * (4 * width ** 2 + 75) + rows * 8 * eddies * (5 + eddies);
  const vectors = cells * ((width > 8 ? 1650 : 1180) + 16 * width);
  const structures = modalModels.length + Number(fsi !== undefined);
  const deforms = structures > 0 || transforms.some(({ takesTime }) => takesTime);
  return (
    level +
    when(deforms || marching.movesMesh, faces * 40 + cells * 80) +
    when(deforms, faces * 16 + cells * 100) +
    // Other meshes may cover half of the cells.
    when(isOverset, cells * (130 + 6 * width)) +
    (transforms.length + structures) * (cells * 100 + boundaryFaces * 150) +
    when(marching.stepping.kind === 'dual', cells * 36 * width) +
    when(output.averagesFrom !== undefined, cells * 80) +
    when(equations.set === 'les', cells * 24) +
    when(equations.set === 'les' || equations.lowDissipation?.sensor || equations.turbulence?.hybrid, cells * 48) +
    when(equations.gradients === 'leastSquares', leastSquares) +
    when(equations.limiter === 'barthJespersen', cells * 40) +
    when(freezes, faces * 80) +
    when(marching.multigrid, coarse) +
    when(marching.implicit, matrices + vectors)
  );
}
