/** Which cycles a run takes, and what the clock reads after each. */
import type { Stepping } from '../config/case.js';
import type { Clock } from '../output/observer.js';

export interface Timetable {
  readonly lastCycle: number;
  at(cycle: number): Clock & { readonly count: number };
}

/** `cycles` and `total time` are totals over all the runs of a case. */
export function timetable(stepping: Stepping, start: Clock): Timetable {
  if (stepping.kind === 'steady') {
    return { lastCycle: stepping.cycles, at: (cycle) => ({ ...start, cycle, count: cycle }) };
  }
  const { steps, timeStep } = stepping;
  // Exactly zero unless the step has changed, so that a restart's times have the bits of an unbroken run's.
  const offset = start.time - start.realTimeStep * timeStep;
  return {
    lastCycle: start.cycle + Math.floor(steps - offset / timeStep + 1e-6) - start.realTimeStep,
    at(cycle) {
      const realTimeStep = start.realTimeStep + cycle - start.cycle;
      return { cycle, realTimeStep, time: offset + realTimeStep * timeStep, count: realTimeStep };
    },
  };
}
