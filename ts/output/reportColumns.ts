/** The groups of columns that make up the report: residuals, forces, monitors and mass flows. */
import type { ForceReport, MassFlowReport, Monitor } from '../config/case.js';
import type { FunctionCaller } from '../config/userFunctions.js';
import type { Patch } from '../mesh/localMesh.js';
import type { ChartColumn } from '../page/data.js';
import { allReduce, onFirstRank } from '../parallel/communicator.js';
import { componentNames } from '../support/columns.js';
import { rotationAbout, turn } from '../support/motion.js';
import { role } from '../support/roles.js';
import { add, cross, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import type { Scene } from './observer.js';
import { CellSample, dynamicPressure } from './sample.js';
import { describeValues, evaluate } from './variableValues.js';

export interface Column {
  readonly name: string;
  /** Whether the log repeats it. */
  readonly logged: boolean;
  /** For the page's charts, which leave out a copy of another column. By default a monitor. */
  readonly kind?: ChartColumn['kind'] | 'copy';
}

export interface ColumnGroup {
  readonly columns: readonly Column[];
  /** Collective. Only rank 0's result is used. */
  values(): readonly number[];
}

const axes = ['x', 'y', 'z'];

export function residualColumns({ flow, settings }: Scene): ColumnGroup {
  return {
    columns: flow.residualNames.map((name) => ({ name, logged: true, kind: 'residual' })),
    values: () => flow.residualNorms(settings.report.scaleResidualsByVolume),
  };
}

/** Total, pressure and friction. The guide calls the last `v` and real reports `f`, so it appears under both. */
const parts = [
  ['', 0],
  ['p', 1],
  ['f', 2],
  ['v', 2],
] as const;

/** The vectors of a force report, in the order of their columns, each with its place among the computed ones. */
function forceLayout(
  { name, transform }: ForceReport,
  turns: boolean,
): { stem: string; logged: boolean; isCopy: boolean; vector: number }[] {
  const frames = ['', ...(transform ? ['t'] : []), ...(turns ? ['if'] : [])];
  return ['F', 'M'].flatMap((load, loadIndex) =>
    frames.flatMap((frame, frameIndex) =>
      parts.map(([part, partIndex]) => ({
        stem: `${name}_${load}${frame}${part}`,
        logged: part === '' && frame === (transform ? 't' : ''),
        isCopy: part === 'v',
        vector: 6 * frameIndex + 3 * loadIndex + partIndex,
      })),
    ),
  );
}

export function forceColumnNames(force: ForceReport, which: 'all' | 'logged', turns = false): string[] {
  return forceLayout(force, turns).flatMap(({ stem, logged }) =>
    logged || which === 'all' ? axes.map((axis) => stem + axis) : [],
  );
}

export interface SurfaceMotion {
  /** Of a frame or mesh that turns, whose loads also have columns along the axes that stay still. */
  readonly spin?: Vector;
  /** On a moving mesh, where the reference point is now. Only rank 0 asks. */
  readonly pivot?: () => Vector;
}

export function forceColumns(
  scene: Scene,
  force: ForceReport,
  patches: readonly Patch[],
  functions: FunctionCaller,
  { spin, pivot }: SurfaceMotion,
): ColumnGroup {
  const { flow, settings, units, communicator } = scene;
  const sum = flow.loadsOn(
    patches,
    force.referencePressure / units.pressure,
    units.solverPosition(force.referencePoint),
  );
  const perForce = units.pressure / (dynamicPressure(settings) * force.referenceArea);
  const layout = forceLayout(force, spin !== undefined);
  return {
    columns: layout.flatMap(({ stem, logged, isCopy }) =>
      axes.map((axis): Column => ({ name: stem + axis, logged, kind: isCopy ? 'copy' : 'force' })),
    ),
    values() {
      const loads = sum();
      const coefficients = (pressure: Vector, friction: Vector, factor: number): number[] =>
        [add(pressure, friction), pressure, friction].flatMap((load) => scale(load, factor));
      const lever = pivot && subtract(force.referencePoint, pivot());
      const about = (moment: Vector, load: Vector): Vector => (lever ? add(moment, cross(lever, load)) : moment);
      const vectors = [
        ...coefficients(loads.pressureForce, loads.frictionForce, perForce),
        ...coefficients(
          about(loads.pressureMoment, loads.pressureForce),
          about(loads.frictionMoment, loads.frictionForce),
          perForce / force.referenceLength,
        ),
      ];
      const plain = Float64Array.from(vectors);
      const { transform } = force;
      if (transform) vectors.push(...onFirstRank(communicator, () => functions.call(transform, 'transform', plain)));
      if (communicator.rank > 0) return [];
      const isSteady = settings.marching.stepping.kind === 'steady';
      // The axes of a mesh that moves are those already.
      const turned =
        spin &&
        rotationAbout(norm(spin) > 0 ? spin : [1, 0, 0], [0, 0, 0], pivot || isSteady ? 0 : norm(spin) * scene.time);
      for (let k = 0; turned && 3 * k < plain.length; k++) vectors.push(...turn(turned, vectorAt(plain, k)));
      return layout.flatMap(({ vector }) => vectorAt(vectors, vector));
    },
  };
}

export const massFlowColumnName = ({ name }: MassFlowReport): string => `${name}_massflow`;

export function massFlowColumns(
  { flow, units }: Scene,
  report: MassFlowReport,
  patches: readonly Patch[],
): ColumnGroup {
  const sum = flow.flowThrough(patches);
  return { columns: [{ name: massFlowColumnName(report), logged: true }], values: () => [sum().mass * units.massFlux] };
}

export function monitorColumnNames({ name, variables }: Monitor): string[] {
  return variables.flatMap((variable) =>
    componentNames(`${name}_${variable.label}`, describeValues(variable.name).components),
  );
}

/** `cells` has each monitor's cell on the rank that reports it, and a negative number on the others. One inside a body reads NaN. */
export function monitorColumns(
  scene: Scene,
  monitors: readonly Monitor[],
  cells: Int32Array,
  selection = scene.flow.selectCells(cells.filter((cell) => cell >= 0)),
): ColumnGroup {
  const columns = monitors.flatMap(monitorColumnNames).map((name) => ({ name, logged: true }));
  const wanted = [...new Set(monitors.flatMap(({ variables }) => variables.map(({ name }) => name)))];
  return {
    columns,
    values() {
      if (columns.length === 0) return [];
      const sample = new CellSample(scene, selection);
      const found = new Map(wanted.map((name) => [name, evaluate(name, sample)]));
      let row = -1;
      const own = monitors.flatMap(({ variables }, monitor) => {
        const held = cells[monitor] >= 0;
        if (held) row++;
        const valueOf = (values: ArrayLike<number>, at: number): number =>
          scene.roles?.[cells[monitor]] === role.hole ? NaN : values[at];
        return variables.flatMap(({ name }) => {
          const { components } = describeValues(name);
          return Array.from({ length: components }, (_, k) =>
            held ? valueOf(found.get(name)!, row * components + k) : 0,
          );
        });
      });
      return [...allReduce(scene.communicator, 'sum', own)];
    },
  };
}
