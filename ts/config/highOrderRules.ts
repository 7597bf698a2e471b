/** What the discontinuous Galerkin solver cannot be combined with. */
import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { type Case, usualNodes } from './case.js';
import { attempt, type Findings } from './findings.js';
import { refuseWithHighOrder } from './highOrderRefusal.js';
import { polynomialBlockOf } from './schema/equations.js';
import { at, isGiven } from './schema/places.js';
import type { rootBlock } from './schema/root.js';

type Root = z.output<typeof rootBlock>;

export function checkHighOrder(settings: Case, root: Root, findings: Findings): void {
  if (!settings.equations.highOrder) return;
  const refuseIf = (holds: () => unknown, where: () => string, feature: string, instead?: string): void =>
    attempt(() => (holds() ? refuseWithHighOrder(where(), feature, findings, instead) : undefined));
  const refuseEach = <Block extends { readonly key: string }>(
    blocks: () => readonly Block[],
    featureOf: (block: Block) => string | false,
    instead?: string,
  ): void => {
    for (const block of attempt(blocks) ?? [])
      attempt(() => {
        const feature = featureOf(block);
        if (feature) refuseWithHighOrder(block.key, feature, findings, instead);
      });
  };

  if (root.equations === 'dgrans') attempt(() => checkTurbulence(root.dgrans, findings));
  refuseIf(
    () => settings.marching.movesMesh,
    () => at(root['time marching'], 'moving mesh'),
    'a moving mesh',
    'Set it to False',
  );
  refuseIf(
    () => isGiven(root, 'fsi'),
    () => at(root, 'fsi'),
    'a coupled structure',
  );
  refuseEach(
    () => settings.transforms,
    ({ takesTime }) => takesTime && 'a transform that takes the time',
    "Give the function no 'time'",
  );
  refuseEach(
    () => settings.modalModels,
    () => 'a modal model',
  );
  refuseEach(
    () => settings.boundaries,
    ({ boundary }) => boundary.type === 'overset' && 'an overset boundary',
    "Change its 'type'",
  );
  attempt(() => {
    const wall = settings.boundaries.find(
      ({ boundary }) => boundary.type === 'wall' && boundary.kind === 'wallfunction',
    );
    if (wall && settings.equations.highOrder!.order > 0)
      findings.warn(
        wall.key,
        'no polynomial follows the log law, so a wall function gives the high-order solver too little friction: 4 to 6 % on a plate. Resolve the wall, or use finite volumes, where that matters.',
      );
  });
  attempt(() => noteIdlePolynomialKeys(settings, root, findings));
}

function noteIdlePolynomialKeys({ equations, marching }: Case, root: Root, findings: Findings): void {
  const given = polynomialBlockOf(root);
  if (!given) return;
  const note = (key: keyof typeof given, reason: string | false): void => {
    if (reason && isGiven(given, key)) findings.unused(at(given, key), reason);
  };
  const atOrderZero = given.order === 0 && 'order 0 is solved as first-order finite volumes';
  const isInviscid = equations.set === 'euler';
  const undiffused = atOrderZero || (isInviscid && !equations.highOrder!.shocks && 'the flow is inviscid');
  note('ldg upwind parameter', undiffused);
  note('c11 stability parameter', atOrderZero || (isInviscid && 'the flow is inviscid'));
  note('freeze diffusion during rk stages', marching.implicit ? 'implicit steps have no stages' : undiffused);
  if (marching.stepping.kind === 'global' && !atOrderZero && !isInviscid && equations.highOrder!.freezesDiffusion)
    findings.info(
      at(given, 'freeze diffusion during rk stages'),
      'diffusion is only of first order in time. False gives it the order of the stages, at more cost',
    );
  note('first order cycles', atOrderZero);
  if (atOrderZero && isGiven(root, 'nodal locations')) findings.unused(at(root, 'nodal locations'), atOrderZero);
  else if (!isDeepStrictEqual(equations.highOrder!.nodes, usualNodes))
    findings.info(
      at(root, 'nodal locations'),
      'the checkpoint holds the polynomials at these points. Fluxes are found at the default ones, which keep the scheme stable',
    );
}

function checkTurbulence(given: Root['dgrans'], findings: Findings): void {
  const { turbulence } = given;
  attempt(() => {
    const where = at(turbulence, 'model');
    if (turbulence.model === 'sst-transition') refuseWithHighOrder(where, 'transition', findings, "Write 'sst'");
  });
  if (given.order > 0) return;
  // Both need the velocity's second derivatives.
  attempt(() => {
    const key = (['model', 'les'] as const).find((key) => turbulence[key] === 'sas');
    if (key) findings.refuse(at(turbulence, key), 'SAS at order 0', "Raise 'order', or use 'sst' alone.");
  });
  if (turbulence['rotation correction'] === 'full')
    findings.refuse(
      at(turbulence, 'rotation correction'),
      "the full rotation correction, 'rc', at order 0",
      "Raise 'order', or set it to True.",
    );
}
