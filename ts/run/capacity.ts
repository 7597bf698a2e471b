/** How much device memory a case needs, judged before anything is allocated. */
import type { Case } from '../config/case.js';
import { kindOf, variablesOf } from '../config/eddyVariables.js';
import type { ZoneSummary } from '../mesh/zones.js';

/** For imbalance, ghosts, and what output allocates later. */
export const memoryMargin = 1.12;

/** Of all the fields that the solver allocates. A test holds it to what it really does. */
export function estimateBytes(
  { equations, marching, material, fluidZones, boundaries, output, transforms, modalModels, fsi }: Case,
  cells: number,
  zones: readonly ZoneSummary[],
  isOverset = false,
): number {
  const count = (chosen: readonly ZoneSummary[]): number => chosen.reduce((sum, { faceCount }) => sum + faceCount, 0);
  const [faces, boundaryFaces] = [count(zones), count(zones.filter(({ boundary }) => boundary))];
  const [rows, slots] = [cells + boundaryFaces, 2 * faces - boundaryFaces];
  const eddies = variablesOf(kindOf(equations.turbulence)).length;
  const width = 5 + eddies;
  const when = (holds: unknown, bytes: number): number => (holds ? bytes : 0);

  const turbulence = when(eddies, rows * (32 + 32 * eddies) + cells * (16 + 24 * eddies) + faces * 24 * eddies);
  const hasWallLaw = boundaries.some(({ boundary }) => boundary.type === 'wall' && boundary.kind === 'wallfunction');
  // A zone may have every cell.
  const sources =
    when(fluidZones.length, cells * 156 + rows * 24 + faces * 8) +
    when(material.gravity, cells * 64) +
    when(hasWallLaw, boundaryFaces * 48 + cells * 8);
  const level =
    faces * 104 + slots * 34 + rows * 64 + boundaryFaces * 80 + cells * (152 + 32 * width) + turbulence + sources;
  const leastSquares = slots * 9 + rows * (192 + 24 * eddies) + cells * 72;
  const freezes = marching.cfl.auto || equations.freezeLimiterCycle !== undefined;
  // Every coarse mesh keeps all the boundary faces, but for a 2D case's planes.
  const keptFaces = boundaryFaces - when(boundaryFaces >= 2 * cells, 2 * cells);
  const coarse = 0.3 * level + rows * 192 + keptFaces * 300 * Math.min(marching.multigrid?.meshes ?? 0, 6);
  const matrices = (2 * cells + slots) * (4 * width ** 2 + 75) + rows * 8 * eddies * (5 + eddies);
  const vectors = cells * ((width > 8 ? 3450 : 2380) + 32 * width);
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
