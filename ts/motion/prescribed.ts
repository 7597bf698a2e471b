/** `TR_n` functions of time. All of it is collective. */
import type { Transform } from '../config/case.js';
import type { FunctionCaller } from '../config/userFunctions.js';
import { onFirstRank } from '../parallel/communicator.js';
import { brief } from '../support/vector.js';
import { Deformer, type DeformerContext } from './deformation/deformer.js';
import { differences, longest } from './deformation/points.js';
import type { Mover, Shape } from './shape.js';

/** How many of a run's steps are searched for its largest deformation. Golden strides fall on every phase of a period. */
const [rehearsedSteps, goldenShare] = [24, (Math.sqrt(5) - 1) / 2];

export function prescribe(context: DeformerContext, deformation: Transform, functions: FunctionCaller): Mover {
  const deformer = new Deformer(context, deformation);
  const { points } = deformer.surface;
  const formAt = (time: number): Float64Array =>
    onFirstRank(context.communicator, () =>
      differences(functions.call(deformation.func, 'motion', { points, time }), points),
    );
  return { deformation, deformer, isPrescribed: true, formAt };
}

/** Refuses the run now if the functions' farthest reach would invert cells. */
export function rehearse(
  { note }: DeformerContext,
  shape: Shape,
  { steps, timeStep }: { readonly steps: number; readonly timeStep: number },
): void {
  const movers = shape.movers.filter(({ isPrescribed }) => isPrescribed);
  if (movers.length === 0) return;
  const chosen = Array.from({ length: rehearsedSteps }, (_, k) =>
    Math.ceil(Math.floor(steps) * (1 - ((k * goldenShare) % 1))),
  );
  const reaches = [...new Set(chosen)].map((step) => {
    const time = step * timeStep;
    return { time, reach: Math.max(...movers.map((mover) => longest(mover.formAt(time)))) };
  });
  const { time, reach } = reaches.reduce((a, b) => (b.reach > a.reach ? b : a));
  shape.check(shape.formsAt(time), time);
  const keys = movers.map(({ deformation }) => deformation.key).join(', ');
  note('info', `${keys}: the surface moves in time, by about ${brief(Number(reach.toPrecision(2)))} m at most`);
}
