/** Gathers what all the fluid zones add to each cell. */
import type { Site } from '../conditions/site.js';
import type { Canopy } from '../config/case.js';
import { records } from '../device/generated/kernels.js';
import type { ZoneProblem } from '../fv/problem.js';
import type { Geometry } from '../mesh/geometry.js';
import { countingFrom } from '../support/arrays.js';
import { norm, scale, vectorAt } from '../support/vector.js';
import { type CellFrames, velocityAt } from './frames.js';
import type { ZoneMembers } from './members.js';

const { ZoneTerms, Drag } = records;

export interface Cells extends Pick<Geometry, 'cellCentre' | 'cellVolume'> {
  readonly wallDistance: Float64Array;
  readonly cellSweep?: Float64Array;
}

export function gatherTerms(
  site: Site,
  zones: readonly ZoneMembers[],
  shapes: Cells,
  frames?: CellFrames,
): ZoneProblem {
  const { mesh, units } = site;
  const listed = new Uint8Array(mesh.cellCount).map((_, cell) => Number(Boolean(shapes.cellSweep?.[cell])));
  // A frame that only translates adds nothing.
  for (const { cells, model } of zones)
    if (!('motion' in model) || norm(model.motion.spin) > 0) for (const cell of cells) listed[cell] = 1;
  const cells = countingFrom(0, mesh.cellCount).filter((cell) => listed[cell]);
  const terms = new Float64Array(ZoneTerms.width * cells.length);
  const starts = new Float64Array(mesh.cellCount);
  cells.forEach((cell, item) => {
    const [start, frame] = [(starts[cell] = ZoneTerms.width * item), frames?.of(cell)];
    terms[start + ZoneTerms.dilation] = (shapes.cellSweep?.[cell] ?? 0) / shapes.cellVolume[cell];
    if (!frame) return;
    const velocity = velocityAt(frame, units.worldPosition(vectorAt(shapes.cellCentre, cell)));
    terms.set(scale(frame.spin, units.time), start + ZoneTerms.spin);
    terms.set(scale(velocity, 1 / units.speed), start + ZoneTerms.drag + Drag.frameVelocity);
  });

  for (const { cells: members, model } of zones) {
    if (model.type === 'porous') {
      for (const cell of members) {
        terms[starts[cell] + ZoneTerms.drag + Drag.viscous] += 1 / (model.permeability ?? Infinity);
        terms[starts[cell] + ZoneTerms.drag + Drag.form] += 0.5 * model.inertialLoss;
      }
    } else if (model.type === 'canopy') {
      const [gain, loss, gainFactor, lossFactor] = model.constants;
      const perDrag = [
        [ZoneTerms.drag + Drag.form, 1],
        [ZoneTerms.wakeGain, gain],
        [ZoneTerms.wakeLoss, loss],
        // Omega is the dissipation over k, and so has the difference of their relative sources.
        [ZoneTerms.wakeGain + 1, (gainFactor - 1) * gain],
        [ZoneTerms.wakeLoss + 1, (lossFactor - 1) * loss],
      ];
      leafDensities(site, model, members, shapes).forEach((leaves, item) => {
        for (const [column, factor] of perDrag) terms[starts[members[item]] + column] += factor * model.drag * leaves;
      });
    }
  }
  const has = (type: string): boolean => zones.some(({ model }) => model.type === type);
  return { cells, terms, resists: has('porous') || has('canopy'), hasCanopy: has('canopy') };
}

function leafDensities(
  { functions, units }: Site,
  { leaves }: Canopy,
  cells: Int32Array,
  { cellCentre, wallDistance }: Cells,
): Float64Array {
  if (typeof leaves === 'number') return new Float64Array(cells.length).fill(leaves);
  const rows = new Float64Array(4 * cells.length);
  cells.forEach((cell, item) =>
    rows.set([...units.worldPosition(vectorAt(cellCentre, cell)), wallDistance[cell]], 4 * item),
  );
  return functions.call(leaves, 'leaves', rows);
}
