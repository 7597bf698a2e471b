/** `report`: residuals, forces, monitors and mass flows. */
import type { z } from 'zod';
import type { ForceReport, MassFlowReport, Monitor, ReportSettings } from '../case.js';
import { attempt, type Findings, gather } from '../findings.js';
import { type Context, isAtRest } from './context.js';
import { resolveSoundSurfaces, soundSurfaces } from './farField.js';
import { unitVector } from './motions.js';
import { at, handleAt, keyOf } from './places.js';
import { block, numbered, setting } from './rules.js';
import { count, either, flag, func, name, names, positive, real, vector, zoneList } from './values.js';
import { requestVariables } from './variableRequests.js';

const columnName = setting(name, 'The start of its column names in the report.');

const forceBlock = block({
  name: columnName,
  zone: setting(zoneList, 'The boundary zones to sum over.', { spellings: ['zones'] }),
  transform: setting(func.optional(), 'f(x, y, z) turns a force or moment into other axes, for further columns.'),
  'reference area': setting(positive.prefault(1), 'The area in the coefficients, in m².'),
  'reference length': setting(positive.prefault(1), 'The length in the moment coefficients, in m.'),
  'reference point': setting(vector.prefault([0, 0, 0]), 'The point about which moments are taken, in m.'),
  'reference pressure': setting(real.prefault(0), 'The pressure behind the surface, in Pa.'),
});

const monitorBlock = block({
  name: columnName,
  point: setting(vector, "The position in m, after 'scale'."),
  variables: setting(names.prefault(['V', 'p', 'T']), 'The volume variables to report.'),
});

const massFlowBlock = block({
  name: columnName,
  zone: setting(zoneList, 'The boundary zones to sum over.', { spellings: ['zones'] }),
});

const massFlows = block({
  MF_n: numbered(setting(massFlowBlock, 'The mass that leaves through some zones, in kg/s.')),
});
const forces = block({ FR_n: numbered(setting(forceBlock, 'Force and moment coefficients of some zones.')) });
const monitors = block({ MR_n: numbered(setting(monitorBlock, 'The flow at a point.')) });

const sliceBlock = block({
  point: setting(vector.optional(), 'A point on the slice, in m. By default, the middle of the walls.'),
  normal: setting(vector.optional(), 'Its normal. By default, the axis along which the walls show least area.'),
});

export const reportBlock = block({
  frequency: setting(count.prefault(1), 'Cycles between rows.'),
  'scale residuals by volume': setting(flag.prefault(false), "Divide each cell's residual by its volume."),
  page: setting(
    either(flag, sliceBlock).prefault(true),
    'Ours: whether to write the HTML page, or where it slices the flow.',
  ),
  forces: setting(forces.prefault({}), 'Force reports.'),
  monitor: setting(monitors.prefault({}), 'Monitor points.'),
  massflow: setting(massFlows.prefault({}), 'Mass flow reports.'),
  fwh: setting(soundSurfaces.prefault({}), 'Ours: surfaces that carry sound to far microphones.'),
});

export function resolveReport(given: z.output<typeof reportBlock>, context: Context): ReportSettings {
  return gather<ReportSettings>({
    frequency: () => given.frequency,
    scaleResidualsByVolume: () => given['scale residuals by volume'],
    page: () => {
      if (typeof given.page === 'boolean') return given.page ? {} : undefined;
      const { point, normal } = given.page;
      return { point, normal: normal && unitVector(normal, at(given.page, 'normal'), context.findings) };
    },
    forces: () => {
      const nameOf = columnNamer(context.findings);
      return given.forces.FR_n.map((force) => resolveForce(force, nameOf, context));
    },
    massFlows: () => {
      const nameOf = columnNamer(context.findings);
      return given.massflow.MF_n.map((flow) =>
        gather<MassFlowReport>({ key: () => keyOf(flow), name: () => nameOf(flow), zones: () => flow.zone }),
      );
    },
    soundSurfaces: () => resolveSoundSurfaces(given.fwh, context),
    monitors: () => {
      const nameOf = columnNamer(context.findings);
      return given.monitor.MR_n.map((monitor) =>
        gather<Monitor>({
          key: () => keyOf(monitor),
          name: () => nameOf(monitor),
          point: () => monitor.point,
          variables: () => requestVariables(monitor.variables, 'monitor', at(monitor, 'variables'), context),
        }),
      );
    },
  });
}

export type Namer = (block: { readonly name?: string }, otherwise?: string) => string;

/** Gives each block of one family a name of its own that fits a report whose columns are separated by spaces. */
export function columnNamer(findings: Findings): Namer {
  const owners = new Map<string, string>();
  return (block, otherwise = '') => {
    const [where, given] = [at(block, 'name'), block.name ?? otherwise];
    const column = given.replace(/\s+/g, '_');
    if (column !== given) findings.info(where, `written as '${column}', since spaces separate the report's columns`);
    const owner = owners.get(column);
    if (owner) findings.reject(where, `${owner} is also named '${column}'`, 'Give each its own name.');
    owners.set(column, keyOf(block));
    return column;
  };
}

function resolveForce(given: z.output<typeof forceBlock>, nameOf: Namer, { flow, findings }: Context): ForceReport {
  attempt(() => {
    if (!isAtRest(flow)) return;
    findings.problem(
      at(given),
      `coefficients need a dynamic pressure, and the reference condition ${flow.reference.key} is at rest`,
      "Point 'reference' at a condition with a velocity; 'initial' can still name the one at rest.",
    );
  });
  return gather<ForceReport>({
    key: () => keyOf(given),
    name: () => nameOf(given),
    zones: () => {
      if (given.zone.length === 0) findings.warn(at(given, 'zone'), 'the list is empty, so the forces are zero');
      return given.zone;
    },
    transform: () => handleAt(given, 'transform'),
    referenceArea: () => given['reference area'],
    referenceLength: () => given['reference length'],
    referencePoint: () => given['reference point'],
    referencePressure: () => given['reference pressure'],
  });
}
