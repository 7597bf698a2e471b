/** Faults that the control file alone does not show, and that would otherwise come to light after files had changed. */
import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Case, ForceReport } from '../config/case.js';
import { nearest } from '../config/spelling.js';
import type { FunctionCaller } from '../config/userFunctions.js';
import type { CaseFiles } from '../output/caseFiles.js';
import { forceColumnNames, massFlowColumnName, monitorColumnNames } from '../output/reportColumns.js';
import { allGatherData, type Communicator } from '../parallel/communicator.js';
import { describeProblem, type Problem, problemsOf, throwIfAny } from '../support/errors.js';
import { isFolder } from '../support/paths.js';
import { discColumnNames, discsOf } from '../zones/discs/zone.js';

/** Collective. Throws the problems of all ranks, each once. */
export function refuseTogether(communicator: Communicator, own: readonly Problem[]): void {
  const all = allGatherData(communicator, own).flat();
  throwIfAny([...new Map(all.map((problem) => [describeProblem(problem), problem])).values()]);
}

export function tryTransforms({ report }: Case, functions: FunctionCaller): Problem[] {
  return report.forces.flatMap(({ transform }) =>
    transform ? problemsOf(() => functions.call(transform, 'transform', Float64Array.of(1, 2, 3))) : [],
  );
}

/** `turns` says whether a force's surface is in a rotating frame. Without a mesh, any may be, and any mode may exist. */
export function findColumnFaults(
  settings: Case,
  turns: (force: ForceReport) => boolean = () => settings.fluidZones.some(({ model }) => model.type === 'rotating'),
  modalColumns?: readonly string[],
): Problem[] {
  const { report, marching, source, driven, modalModels } = settings;
  const owned = [
    ...report.forces.map((force) => ({
      key: force.key,
      where: `report > forces > ${force.key} > name`,
      columns: forceColumnNames(force, 'all', turns(force)),
    })),
    ...report.massFlows.map((flow) => ({
      key: flow.key,
      where: `report > massflow > ${flow.key} > name`,
      columns: [massFlowColumnName(flow)],
    })),
    ...report.monitors.map((monitor) => ({
      key: monitor.key,
      where: `report > monitor > ${monitor.key} > name`,
      columns: monitorColumnNames(monitor),
    })),
    ...discsOf(settings).map(({ key, model }) => ({ key, where: `${key} > name`, columns: discColumnNames(model) })),
    ...driven.map(({ handle: { key }, monitored }) => ({
      key,
      where: `${key} > monitor > prefix`,
      columns: Object.keys(monitored),
    })),
  ];
  const known = owned.flatMap(({ columns }) => columns);
  const isModal = (column: string): boolean =>
    modalColumns?.includes(column) ?? modalModels.some(({ key }) => new RegExp(`^${key}_[qf]\\d+$`).test(column));
  const unknown = (marching.convergence?.columns ?? []).filter((column) => !known.includes(column) && !isModal(column));
  return [
    ...findColumnClashes(owned, source),
    ...unknown.map((column) => {
      const meant = nearest(column, known);
      return {
        file: source,
        where: 'time marching > convergence > report',
        message: `no force, monitor or disc has the column '${column}'`,
        remedy: meant ? `Did you mean '${meant}'?` : "Name one such as 'wall_Fx', for an FR_n block named 'wall'.",
      };
    }),
  ];
}

/** A monitor 'a' with `gauge_pressure`, say, and 'a_gauge' with `pressure`. */
function findColumnClashes(
  owned: readonly { key: string; where: string; columns: readonly string[] }[],
  file: string,
): Problem[] {
  const owners = new Map<string, string>();
  return owned.flatMap(({ key, where, columns }) =>
    columns.flatMap((column) => {
      const owner = owners.get(column);
      owners.set(column, key);
      return owner === undefined
        ? []
        : { file, where, message: `${owner} also makes the column '${column}'`, remedy: 'Rename one of them.' };
    }),
  );
}

/** A checkpoint that cannot be written should not be found out at the end of a long run. */
export function findUnwritable(files: CaseFiles): Problem[] {
  const { report, earlierReport, status, log, parameters, checkpoint, pieceFolder } = files;
  const inTheWay = (file: string, message: string): Problem => ({ file, message, remedy: 'Move it away.' });
  const folders = new Set(
    [dirname(log), files.outputFolder, pieceFolder, dirname(files.rankLog(0))].map(nearestExisting),
  );
  return [
    ...[report, earlierReport, status, log, parameters, checkpoint]
      .filter(isFolder)
      .map((path) => inTheWay(path, 'this is a folder, and the run writes a file of that name')),
    ...[...folders].flatMap((file) => {
      if (!isFolder(file)) return inTheWay(file, 'this is a file, and the run makes a folder of that name');
      if (isWritable(file)) return [];
      return { file, message: 'this folder is not writable', remedy: 'Change its permissions, or run elsewhere.' };
    }),
  ];
}

function nearestExisting(path: string): string {
  return existsSync(path) ? path : nearestExisting(dirname(path));
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
