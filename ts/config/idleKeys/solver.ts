/** Idle keys of the equations, the marching and a restart. */
import type { Case } from '../case.js';
import { ransKeyOf } from '../schema/equations.js';
import { shownVariables } from '../shownVariables.js';
import { variables } from '../variables.js';
import type { Noter, Root } from './noter.js';

export function noteEquations(settings: Case, root: Root, note: Noter): void {
  const [{ equations }, name] = [settings, root.equations];
  if (name === 'dgcaa') return note(root, 'the acoustic solver has no preconditioning', 'preconditioner');
  note(
    root[name],
    !equations.lowDissipation && "the flux is not 'Roe low diss'",
    'roe low dissipation sensor',
    'roe dissipation sensor minimum',
  );
  if (name === 'les' || name === 'dgles')
    note(root[name].turbulence, equations.subgrid === undefined && "'les' is not 'WALE'", 'cwale');
  if (name === 'rans' || name === 'dgrans') {
    const { model, limitsViscosity } = equations.turbulence!;
    note(root[name].turbulence, model === 'sst' && !limitsViscosity && "'limit mut' is False", 'a1');
  }
  if (name === 'euler' || name === 'viscous' || name === 'rans' || name === 'les') {
    const isFirst = equations.order === 1 && "'order' is 'first'";
    const needsGradients = name !== 'euler' || shownVariables(settings).some((shown) => variables[shown].fromGradients);
    note(root[name], !needsGradients && isFirst, 'linear gradients', 'leastsq gradients');
    note(root[name], isFirst, 'limiter', 'first order cycles');
    note(root[name], isFirst || (equations.limiter === 'none' && 'there is no limiter'), 'freeze limiter cycle');
  }
}

export function noteMarching({ equations, marching }: Case, root: Root, note: Noter): void {
  const given = root['time marching'];
  const { stepping, multigrid, cfl, convergence } = marching;
  const isGlobal = stepping.kind === 'global';
  const noModel = !equations.turbulence && 'the equations have no RANS model';
  const noLevels = !multigrid && `the run has no ${equations.highOrder ? "'multipoly'" : 'multigrid'}`;
  note(given, noLevels, 'cfl coarse', 'multigrid cycles', 'prolong factor');
  note(given, noLevels || noModel, 'prolong transport factor');
  note(given, multigrid && equations.highOrder && noModel, 'cfl transport for pmg levels');
  note(
    given,
    !cfl.auto && (noModel || (isGlobal && stepping.start === 0 && "every equation takes the one 'time step'")),
    'cfl transport',
  );
  const isInviscid = equations.set === 'euler' && !equations.highOrder?.shocks;
  note(given, !isGlobal && isInviscid && 'the flow is inviscid', 'cfl viscous factor');
  note(given.unsteady, stepping.kind === 'steady' && 'the run is steady', 'order');
  note(given.unsteady, stepping.kind === 'steady' && given.unsteady?.start !== 0 && 'the run is steady', 'start');
  note(given.convergence, convergence?.columns.length === 0 && "'report' names no columns", 'tolerance', 'window');
}

export function noteRestart({ restart, equations }: Case, root: Root, note: Noter): void {
  const isFresh = !restart && "'restart' is not True";
  note(root, isFresh, 'restart ignore history');
  const noSa = isFresh || (!equations.turbulence?.model.startsWith('sa') && 'the model is not SA');
  const ransKey = ransKeyOf(root);
  note(root, noSa, 'approximate sa from sst results');
  note(ransKey && root[ransKey].turbulence, noSa, 'approximate sa from sst results');
}
