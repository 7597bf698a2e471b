/** Hexahedra in vertical columns over terrain or flat ground, under a flat top, for wind from any direction. */
import { concatenated } from '../../support/arrays.js';
import { InputError, type Problem } from '../../support/errors.js';
import { brief, describePoint, degrees } from '../../support/vector.js';
import { Block } from '../blocks.js';
import { ElementCollector, type ElementList, type ElementMesh, elementsOfSize } from '../elementMesh.js';
import { boundaryCode } from '../faceMesh.js';
import { rangeOf } from '../terrain/heightField.js';
import { OptionChecks } from './checks.js';
import type { Point } from './planeCurve.js';
import { blendedGround, type Ground, type Lines, steepestSlope } from './terrainGround.js';
import { cellsOver, gridLines, Growth } from './terrainPlan.js';
import { type Sizes, terrainDefaults, type TerrainOptions, terrainSizes } from './terrainSizes.js';

export interface TerrainMesh extends ElementMesh {
  /** The sizes that were chosen, as lines for the user. */
  readonly summary: readonly string[];
  readonly doubts: readonly Problem[];
}

/** In degrees. Vertical columns make skewed cells on steeper ground. */
const steepGround = 45;
/** The layers above the fine ones take up the ground's relief. With this much room they shrink by half at most. */
const roomToRelief = 4;

export function terrainMesh(options: TerrainOptions = {}): TerrainMesh {
  const sizes = terrainSizes(options);
  const { region, size, margin, growth, leastHeight } = sizes;
  const outward = new Growth(margin, size, growth, sizes.largestCell);
  const counts = region.cells.map((cells) => cells + 2 * outward.count);
  const fine = fineLayers(sizes);
  const upward = (height: number): Growth => new Growth(height - fine.height, fine.last, growth);
  const checkCount = (height: number): void =>
    refuseTooMany([...counts, fine.count + upward(height).count], size, options);
  checkCount(options.height ?? leastHeight);

  const ends = outward.ends();
  const lines: Lines = [gridLines(region.cells[0], size, ends), gridLines(region.cells[1], size, ends)];
  const placeOf = (node: number): Point =>
    region.onMap(lines[0][node % lines[0].length], lines[1][Math.floor(node / lines[0].length)]);
  const { heights, level, doubts } = groundOf(options, lines, placeOf, ends);
  const [lowest, highest] = rangeOf(heights);
  const needed = fine.height + Math.max(roomToRelief * (highest - level), 4 * fine.last);
  const { height = Math.max(leastHeight, needed, terrainDefaults.heightToRelief * (highest - lowest)) } = options;
  const advice = `Give at least ${Math.ceil(needed)}, counted from the level of the rim, ${brief(level)} m.`;
  new OptionChecks().require(height >= needed, 'height', 'leaves too little room over the ground', advice).finish();
  checkCount(height);

  const coarse = upward(height).ends();
  const layers = concatenated([fine.levels(), coarse.map((end) => fine.height + end)]);
  const nodes = new Float64Array(3 * heights.length * layers.length);
  heights.forEach((ground, node) => {
    const place = placeOf(node);
    layers.forEach((above, k) => {
      const flatness = (Math.max(above - fine.height, 0) / (height - fine.height)) ** 2;
      const at = 3 * (node + heights.length * k);
      nodes.set(place, at);
      nodes[at + 2] = level + above + (1 - flatness) * (ground - level);
    });
  });

  const { slope, node } = steepestSlope(lines, heights);
  if (slope > steepGround)
    doubts.push({
      message: `the ground slopes by ${slope.toFixed(0)}° at ${describePoint([...placeOf(node), heights[node]])}, so cells there are skewed`,
      remedy: 'Look for a cliff or a false height in the terrain. Near the rim, raise --margin.',
    });
  const metres = (...values: number[]): string => values.map((value) => brief(Number(value.toFixed(3)))).join(' by ');
  const turn = region.angle === 0 ? '' : `, turned ${degrees(region.angle).toFixed(1)}° anticlockwise`;
  const upTo = sizes.fineHeight > 0 ? ` and up to ${metres(fine.height)} m above the ground` : '';
  const summary = [
    `Domain      ${metres(...lines.map((line) => 2 * line.at(-1)!), height)} m about ${describePoint([...region.onMap(0, 0), level])}${turn}`,
    `Cells       ${[...counts, layers.length - 1].join(' by ')}, the first ${metres(layers[1])} m tall`,
    `Fine cells  ${metres(size)} m, over ${metres(...region.cells.map((cells) => cells * size))} m${upTo}`,
    `Ground      from ${metres(lowest)} to ${metres(highest)} m, at most ${slope.toFixed(1)}° steep, and ${metres(level)} m at the rim`,
  ];
  return { ...elementsOf([lines[0].length, lines[1].length, layers.length]), dimensions: 3, nodes, summary, doubts };
}

/** They grow from the ground until they are cubes, and stay so past the rotors' tips. */
function fineLayers({ size, wallSpacing, growth, fineHeight }: Sizes): {
  count: number;
  height: number;
  last: number;
  levels(): Float64Array;
} {
  const growing = [0, wallSpacing];
  let last = wallSpacing;
  while (last * growth < size && growing.at(-1)! < fineHeight) growing.push(growing.at(-1)! + (last *= growth));
  const base = growing.at(-1)!;
  const cubes = base < fineHeight ? cellsOver(fineHeight - base, size) : 0;
  return {
    count: growing.length - 1 + cubes,
    height: base + cubes * size,
    last: cubes > 0 ? size : last,
    levels: () =>
      concatenated([Float64Array.from(growing), new Float64Array(cubes).map((_, k) => base + (k + 1) * size)]),
  };
}

function refuseTooMany(counts: number[], size: number, { maxCells = terrainDefaults.maxCells }: TerrainOptions): void {
  const cells = counts.reduce((product, count) => product * count);
  if (cells <= maxCells) return;
  const [shown, most] = [cells, maxCells].map((count) => count.toLocaleString('en'));
  throw new InputError({
    message: `the mesh would have ${shown} cells (${counts.join(' by ')}, the finest of ${brief(size)} m), which is more than ${most}`,
    remedy: 'Check the positions and that lengths are in metres. Then ask for larger cells, or raise --max-cells.',
  });
}

/** `margin` has the ends of the margin's cells. */
function groundOf(
  { terrain, level, blend }: TerrainOptions,
  lines: Lines,
  placeOf: (node: number) => Point,
  margin: Float64Array,
): Omit<Ground, 'shares'> & { doubts: Problem[] } {
  const nodes = new Float64Array(lines[0].length * lines[1].length);
  if (!terrain) return { heights: nodes.fill(level ?? 0), level: level ?? 0, doubts: [] };
  const { file, heightAt } = terrain;
  const widest = margin.at(-2)!;
  new OptionChecks()
    .require(
      !blend || blend <= widest,
      'blend',
      'reaches the fine cells',
      `Give at most ${Math.floor(widest)}, or raise --margin.`,
    )
    .finish();
  const sampled = nodes.map((_, node) => heightAt(...placeOf(node)) ?? NaN);
  if (sampled.every(Number.isNaN))
    throw new InputError({ file, message: 'it has no data under the mesh', remedy: 'Give --centre a place that has.' });
  const ground = blendedGround(lines, sampled, blend ?? Math.min(margin.at(-1)! / 2, widest), level);
  const isMadeUp = (height: number, node: number): boolean => Number.isNaN(height) && ground.shares[node] === 1;
  const count = sampled.filter(isMadeUp).length;
  if (count === 0) return { ...ground, doubts: [] };
  const node = sampled.findIndex(isMadeUp);
  const message = `it has no height for ${count} of the ground's ${nodes.length} nodes, such as ${describePoint([...placeOf(node), ground.heights[node]])}. The ground there continues from the nearest that it has`;
  return {
    ...ground,
    doubts: [{ file, message, remedy: 'If that matters, give a larger terrain, or fill its gaps.' }],
  };
}

function elementsOf(nodeCounts: readonly number[]): Pick<ElementMesh, 'cells' | 'boundaries'> {
  const block = new Block(nodeCounts, 0);
  const cells = new ElementCollector(block.nodeCount, 8 * block.nodeCount);
  block.addCells(cells);
  const facesOf = (...sides: number[]): ElementList =>
    elementsOfSize(4, concatenated(sides.map((side) => block.side(side).nodes)));
  const boundaries = [
    { name: 'ground', zone: 1, code: boundaryCode.wall, faces: facesOf(4) },
    { name: 'sides', zone: 2, code: boundaryCode.farfield, faces: facesOf(0, 1, 2, 3) },
    { name: 'top', zone: 3, code: boundaryCode.farfield, faces: facesOf(5) },
  ];
  return { cells: cells.finish(), boundaries };
}
