/**
 * What all equations share on a mesh of elements. Such a scheme is the finite-volume one of its subcells, with another
 * residual: so it has the same stages, time terms, boundary conditions and sources.
 */
import type { Field } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { FiniteVolume, type FlowState } from '../fv/finiteVolume.js';
import { uploadGrid } from '../fv/grid.js';
import type { Place } from '../fv/place.js';
import type { FlowProblem, WallProximity } from '../fv/problem.js';
import { role } from '../support/roles.js';
import { meansOf, statesOnNodes } from './means.js';
import { Operators } from './operators.js';
import { stepShare } from './stability.js';
import type { Subcells, SubcellShapes } from './subcells.js';

export abstract class NodalScheme extends FiniteVolume {
  protected readonly operators: Operators;

  /** Collective. */
  constructor(
    place: Place,
    readonly subcells: Subcells,
    shapes: SubcellShapes,
    problem: FlowProblem,
    walls: WallProximity,
  ) {
    super(place, uploadGrid(place, shapes.geometry, problem), { ...problem, hasIdleCells: true }, walls);
    const { bias } = problem.equations.highOrder!;
    this.operators = new Operators(place, subcells, shapes, { bias, planeNormal: problem.plane?.normal });
    const roles = new Float64Array(place.mesh.cellCount).fill(role.active);
    for (const row of subcells.idleRows) roles[row] = role.hole;
    this.setRoles(roles);
  }

  override centres(): Float64Array {
    return this.subcells.positions;
  }

  override cellOf(row: number): number {
    return this.subcells.cellOfRow[row];
  }

  override toCells(values: Float64Array, width: number): Float64Array {
    return meansOf(this.subcells, values, width);
  }

  override fromCellStates(values: Float64Array, width: number): Float64Array {
    return statesOnNodes(this.subcells, values, width, this.problem.gravity?.atmosphere);
  }

  override blank(residual: FlowState): void {
    if (this.subcells.idleRows.length > 0) super.blank(residual);
  }

  /** From the subcells' steps to their elements'. */
  protected shareSteps(shockWeight = 0, smearing?: Field<1>): void {
    this.operators.launchOnElements(kernels.shareSteps, ({ elements, nodes, element }) => ({
      elements,
      nodes,
      share: stepShare(element.space),
      shockWeight,
      smearing,
      unitStep: this.unitStep,
    }));
  }
}
