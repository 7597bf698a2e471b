/** Settings that are valid one by one, and together can hardly be meant. */
import { brief, norm } from '../support/vector.js';
import type { Case } from './case.js';
import { attempt, type Findings } from './findings.js';
import { isAtRest } from './schema/context.js';
import { soundSpeed } from './schema/motions.js';

/** `block` names that of the equations. */
export function warnOfSlips(settings: Case, block: () => string, findings: Findings): void {
  for (const check of [
    checkDrive,
    checkWindow,
    checkStop,
    checkStratification,
    checkResolving,
    checkTransition,
    checkUnsteady,
    checkStages,
    checkShocks,
    checkFirstOrder,
    checkLowMach,
  ])
    attempt(() => check(settings, findings, block));
}

function checkDrive({ boundaries, fluidZones }: Case, findings: Findings): void {
  const outside = boundaries.flatMap(({ boundary }) =>
    (boundary.type === 'outflow' && boundary.kind !== 'massflow') || boundary.type === 'farfield'
      ? boundary.condition.pressure
      : [],
  );
  for (const { key, boundary } of outside.length > 0 ? boundaries : []) {
    if (boundary.type !== 'inflow' || boundary.kind === 'massflow' || fluidZones.length > 0) continue;
    const { relative, pressure, velocity } = boundary.condition;
    const ratio = relative ? relative.totalPressure : norm(velocity) === 0 && 1;
    if (typeof ratio !== 'number' || typeof (relative?.pressure ?? 1) !== 'number') continue;
    const total = ratio * (relative?.base.pressure ?? pressure);
    if (total > Math.min(...outside)) continue;
    findings.warn(
      key,
      `its total pressure, ${brief(total)} Pa, is no more than the pressure at any exit, so nothing drives ` +
        "the flow. The ratios multiply the other condition's static values: at Mach 0.2 they are 1.02828 and 1.008",
    );
  }
}

function checkWindow({ marching: { convergence, stepping }, report }: Case, findings: Findings): void {
  if (!convergence || convergence.columns.length === 0 || stepping.kind === 'global') return;
  const span = (convergence.window - 1) * report.frequency;
  if (span < stepping.cycles) return;
  findings.warn(
    'time marching > convergence > window',
    `${convergence.window} rows of the report span ${span} cycles, and ${stepping.kind === 'dual' ? 'a step' : 'the run'} has ${stepping.cycles}. Lower it or the report's 'frequency'`,
  );
}

function checkStop({ marching, driven }: Case, findings: Findings): void {
  if (!marching.convergence || driven.length === 0 || marching.stepping.kind !== 'steady') return;
  findings.info(
    'time marching > convergence',
    `it is judged only at the last cycle, since ${driven[0].handle.key} may yet change the flow`,
  );
}

function checkStratification({ material, initial, boundaries }: Case, findings: Findings): void {
  const conditions = [
    initial.condition,
    ...boundaries.flatMap(({ boundary }) => ('condition' in boundary ? boundary.condition : [])),
  ];
  const profile = conditions.find(({ profile }) => profile?.layer)?.profile;
  if (!profile || !material.gravity) return;
  findings.warn(
    profile.key,
    "under 'gravity', air of one temperature is stably stratified. Leave gravity out for a neutral atmosphere",
  );
}

function checkResolving(
  { equations: { set, turbulence, lowDissipation }, marching }: Case,
  findings: Findings,
  block: () => string,
): void {
  if (
    marching.stepping.kind === 'steady' &&
    (set === 'les' || (turbulence?.hybrid && turbulence.hybrid.kind !== 'sas'))
  )
    findings.warn(
      'time marching',
      'a steady run resolves no eddies, which this model counts on. It serves only as a start for an unsteady one',
    );
  if (lowDissipation?.sensor === 'des' && set !== 'les' && !turbulence?.hybrid)
    findings.warn(
      `${block()} > roe low dissipation sensor`,
      "with no hybrid model, 'DES' keeps all of Roe's dissipation",
    );
}

function checkTransition({ equations, boundaries }: Case, findings: Findings): void {
  if (!equations.turbulence?.transition) return;
  for (const { key, boundary } of boundaries) {
    if (boundary.type !== 'wall' || boundary.kind === 'slip') continue;
    if (boundary.roughness) findings.warn(key, "roughness does not move the onset of 'sst-transition'");
    else if (boundary.kind === 'wallfunction')
      findings.warn(key, "'sst-transition' holds only where y+ is near 1, with a wall function too");
    if (boundary.motion)
      findings.warn(key, "'sst-transition' takes the speed in a cell's frame, so a wall should be at rest in that");
  }
}

function checkStages({ equations: { order, highOrder }, marching }: Case, findings: Findings): void {
  if (marching.stages !== 1) return;
  const grows = highOrder ? highOrder.order > 0 : marching.stepping.kind === 'global' && order === 2;
  if (!grows) return;
  const where = highOrder ? 'in polynomials from order 1' : 'at second order in space';
  findings.warn('time marching > scheme', `one stage makes waves grow ${where}. Use 'rk third order tvd'`);
}

function checkFirstOrder({ equations, marching: { stepping } }: Case, findings: Findings, block: () => string): void {
  if (stepping.kind === 'steady' && equations.highOrder?.order && equations.firstOrderCycles >= stepping.cycles)
    findings.warn(
      `${block()} > first order cycles`,
      'they last to the end of the run, so its answer is of first order',
    );
}

function checkShocks(
  { equations: { highOrder }, reference, material }: Case,
  findings: Findings,
  block: () => string,
): void {
  if (!highOrder || highOrder.order === 0 || highOrder.shocks) return;
  const mach = norm(reference.velocity) / soundSpeed(material, reference.temperature);
  if (mach > 1)
    findings.warn(
      `${block()} > shock sensing`,
      `${reference.key} is at Mach ${brief(mach)}, and nothing keeps the polynomials from ringing at a shock. Set it to True`,
    );
}

/** Below it, an upwind flux's dissipation swamps the differences of pressure, which go as its square. */
const leastPlainMach = 0.05;

function checkLowMach(
  { equations, marching, reference, material, boundaries, fluidZones }: Case,
  findings: Findings,
  block: () => string,
): void {
  // Global steps cannot be preconditioned, and a gas at rest does not tell how fast it will move.
  if (equations.lowMach || equations.acoustics || marching.stepping.kind === 'global' || isAtRest({ reference }))
    return;
  const speeds = [
    reference.velocity,
    ...boundaries.flatMap(({ boundary }) => (boundary.type === 'farfield' ? [boundary.condition.velocity] : [])),
    ...fluidZones.flatMap(({ model }) => ('motion' in model ? [model.motion.velocity] : [])),
  ].map(norm);
  const mach = Math.max(...speeds) / soundSpeed(material, reference.temperature);
  if (mach < leastPlainMach * (1 - 1e-9))
    findings.warn(
      `${block()} > precondition`,
      `the stream is at Mach ${brief(mach)}, where pressures are inaccurate and convergence is slow without it. Set it to True`,
    );
}

function checkUnsteady({ equations, marching: { stepping }, output }: Case, findings: Findings): void {
  if (stepping.kind === 'steady') return;
  if (equations.order === 2 && equations.limiter !== 'none' && equations.freezeLimiterCycle !== undefined)
    findings.warn(
      `${equations.set} > freeze limiter cycle`,
      'frozen limits cannot follow a flow that changes in time. Remove it',
    );
  if ((output.averagesFrom ?? 0) > stepping.steps)
    findings.warn(
      'write output > average start time cycle',
      `the run ends at step ${stepping.steps}, so the averages will show only the latest flow`,
    );
}
