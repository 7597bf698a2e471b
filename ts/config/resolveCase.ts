/** From a control dictionary to a `Case`: reads it against the schema, then follows the references between blocks. */
import type { z } from 'zod';
import { checkAcoustics } from './acousticRules.js';
import type { Case, DrivenCondition } from './case.js';
import { type Dictionary, ProgramFunction } from './data.js';
import { attempt, type Findings, gather } from './findings.js';
import { checkHighOrder } from './highOrderRules.js';
import { noteIdleKeys } from './idleKeys/noteIdleKeys.js';
import { warnOfSlips } from './likelySlips.js';
import { checkMotion } from './motionRules.js';
import { resolveBoundary } from './schema/boundaries.js';
import { type ConditionFinder, requireViscosity, resolveConditions } from './schema/conditions.js';
import { type Context, isViscous, lineOf } from './schema/context.js';
import { ransKeyOf, resolveEquations } from './schema/equations.js';
import { checkSoundSurfaces } from './schema/farField.js';
import { resolveFluidZones } from './schema/fluidZones.js';
import { type HooksFinder, resolveFsi } from './schema/fsi.js';
import { resolveMarching } from './schema/marching.js';
import { chooseGas, resolveMaterial, separateGases } from './schema/material.js';
import { resolveModalModel } from './schema/modalModel.js';
import { averages, resolveOutput } from './schema/output.js';
import { resolveOverset } from './schema/overset.js';
import { at, handleAt } from './schema/places.js';
import { Reader } from './schema/reader.js';
import { resolveReport } from './schema/report.js';
import { resolveRestart } from './schema/restart.js';
import { rootBlock } from './schema/root.js';
import { resolvePlacement, resolveTransform } from './schema/transforms.js';
import { fold } from './spelling.js';

type Root = z.output<typeof rootBlock>;

/** Where `findings` gains a problem, parts of the result are spoilt, and it serves only for further checks. */
export function resolveCase(
  parameters: Dictionary,
  name: string,
  findings: Findings,
  driven: readonly DrivenCondition[] = [],
  findHooks: HooksFinder = () => undefined,
): Case {
  const { gases, rest } = separateGases(parameters, Object.keys(rootBlock.shape));
  const reader = new Reader(findings, rootBlock);
  const root = reader.read(rootBlock, rest, []);

  const named = gather({ gas: () => chooseGas(root.material, gases, reader, findings) });
  const gas = gather({ material: () => resolveMaterial(named.gas) });
  const findCondition = resolveConditions(
    root.IC_n,
    () => gas.material,
    () => Boolean(ransKeyOf(root)),
    findings,
  );
  const chosen = gather({ equations: () => resolveEquations(root, findings) });
  const flow = gather<Context['flow']>({
    material: () => gas.material,
    reference: () => findCondition(root.reference, at(root, 'reference')),
    equations: () => chosen.equations,
    marching: () => resolveMarching(root['time marching'], () => chosen.equations.highOrder?.order, findings),
  });
  attempt(() => isViscous(flow) && requireViscosity(flow.reference, findings));
  attempt(() => {
    if (root.equations === 'dgcaa' || !flow.equations.lowMach || flow.marching.stepping.kind !== 'global') return;
    findings.problem(
      at(root[root.equations], 'precondition'),
      'preconditioning would make global time stepping wrong in time',
      'Set it to False.',
    );
  });

  const context: Context = { flow, findings, averages: () => averages(root['write output'], context) };
  const settings = gather<Case>({
    name: () => name,
    source: () => findings.file,
    material: () => flow.material,
    reference: () => flow.reference,
    initial: () => resolveInitial(root, findCondition, context),
    placement: () => resolvePlacement(root['mesh transform matrix'], at(root, 'mesh transform matrix'), findings),
    scale: () => (root.scale instanceof ProgramFunction ? { id: root.scale.id, key: at(root, 'scale') } : root.scale),
    transforms: () => root.TR_n.map((given) => resolveTransform(given, findings)),
    restart: () =>
      resolveRestart(
        root,
        name,
        () => {
          const key = ransKeyOf(root);
          return key !== undefined && root[key].turbulence['approximate sa from sst results'];
        },
        findings,
      ),
    safe: () => root.safe,
    equations: () => flow.equations,
    marching: () => flow.marching,
    boundaries: () => root.BC_n.map((given) => resolveBoundary(given, findCondition, context)),
    fluidZones: () => resolveFluidZones(root.FZ_n, context),
    modalModels: () => root['modal model'].MM_n.map((given) => resolveModalModel(given, context)),
    fsi: () => resolveFsi(root.fsi, findHooks, findings),
    overset: () => resolveOverset(root, findings),
    driven: () => driven,
    report: () => resolveReport(root.report, context),
    output: () => resolveOutput(root['write output'], context),
  });
  for (const use of ['reference', 'initial'] as const) attempt(() => refuseDriven(settings, use, findings));
  attempt(() => checkHighOrder(settings, root, findings));
  attempt(() => checkAcoustics(settings, root, findings));
  attempt(() => checkMotion(settings, findings));
  attempt(() => checkSoundSurfaces(settings, findings));
  warnOfSlips(settings, () => root.equations, findings);
  attempt(() => noteIdleKeys(settings, root, named.gas, findings));
  return settings;
}

function resolveInitial(root: Root, findCondition: ConditionFinder, { flow }: Context): Case['initial'] {
  const { initial } = root;
  if (initial === undefined) return { condition: flow.reference };
  if (typeof initial === 'string') return { condition: findCondition(initial, at(root, 'initial')) };
  return gather<Case['initial']>({
    condition: () => findCondition(initial.name, at(initial, 'name')),
    func: () => handleAt(initial, 'func'),
  });
}

function refuseDriven(settings: Case, use: 'reference' | 'initial', findings: Findings): void {
  const line = lineOf(use === 'reference' ? settings.reference : settings.initial.condition);
  const driven = line.find(({ key }) => settings.driven.some(({ handle }) => fold(handle.key) === fold(key)));
  if (driven)
    findings.problem(
      use,
      `${driven.key} is a function, and may drive only boundaries`,
      `Give '${use}' a condition that is a dictionary.`,
    );
}
