/** The CFL number of each cycle: constant, ramped, or set by the control file's function. */
import { isDeepStrictEqual } from 'node:util';
import type { CflSettings } from '../config/case.js';
import { cflAttributeNames, cflListNames } from '../config/sources/program.js';
import type { CflAttributes, FunctionHandle } from '../config/userFunctions.js';
import type { CflNumbers } from '../discretisation/discretisation.js';
import type { PartReader, PartWriter, Stateful } from '../discretisation/stateful.js';

/** Calls a `ramp func` once for all ranks. */
export type RampCaller = (
  handle: FunctionHandle,
  cycle: number,
  realTimeStep: number,
  cfl: CflAttributes,
) => { readonly value: number; readonly cfl: CflAttributes };

export class CflSchedule implements Stateful {
  readonly partName = 'cfl';
  #settings: CflSettings;
  readonly #callRamp: RampCaller;
  /** The object that a ramp function sees, and may change for its next call. */
  #attributes: CflAttributes;

  constructor(settings: CflSettings, callRamp: RampCaller) {
    this.#settings = settings;
    this.#callRamp = callRamp;
    this.#attributes = firstAttributes(settings);
  }

  /** After an edit of the control file. A new `cfl` outranks what a ramp function had made of the old one. */
  revise(settings: CflSettings): void {
    if (!isDeepStrictEqual(settings, this.#settings)) this.#attributes = firstAttributes(settings);
    this.#settings = settings;
  }

  /** `cycle` counts within the real time step. A ramp acts only while the run `isStarting`. */
  at(cycle: number, realTimeStep: number, isStarting: boolean): CflNumbers {
    const { target, transport, coarse, coarseTransport, ramp, rampFunction } = this.#settings;
    if (rampFunction) {
      const { value, cfl } = this.#callRamp(rampFunction, cycle, realTimeStep, this.#attributes);
      const changed = (list: (typeof cflListNames)[number], level: number): number | undefined =>
        this.#settings.byOrder && cfl[list][level] !== firstAttributes(this.#settings)[list][level]
          ? cfl[list][level]
          : undefined;
      // Zero would stop the run, as the function's own value may not.
      const flow = (changed('cfl_pmg', 0) ?? 0) || value;
      this.#attributes = { ...cfl, current_cfl: flow };
      return {
        flow,
        transport: changed('transport_cfl_pmg', 0) ?? cfl.transport_cfl,
        coarse: changed('cfl_pmg', 1) ?? cfl.coarse_cfl,
        coarseTransport: changed('transport_cfl_pmg', 1) ?? coarseTransport,
      };
    }
    const flow = ramp && isStarting ? Math.min(ramp.initial * ramp.growth ** (cycle - 1), target) : target;
    const ramped = (full: number): number => (full * flow) / target;
    return {
      flow,
      transport: ramped(transport),
      coarse: ramped(coarse),
      coarseTransport: coarseTransport && ramped(coarseTransport),
    };
  }

  save(part: PartWriter): void {
    if (!this.#settings.rampFunction) return;
    for (const name of cflAttributeNames) part.number(name, this.#attributes[name]);
    if (this.#settings.byOrder)
      for (const name of cflListNames) part.list(name, Float64Array.from(this.#attributes[name]));
    part.number('target', this.#settings.target);
  }

  /** A `cfl` that the user has changed since outranks what the function had made of the old one. */
  restore(part: PartReader): void {
    if (!part.has('target') || part.number('target') !== this.#settings.target) return;
    for (const name of cflAttributeNames) this.#attributes[name] = part.number(name);
    for (const name of cflListNames) if (part.has(name)) this.#attributes[name] = [...part.list(name)];
  }
}

function firstAttributes(settings: CflSettings): CflAttributes {
  const first = Math.min(settings.ramp?.initial ?? Infinity, settings.target);
  return {
    min_cfl: first,
    max_cfl: settings.target,
    current_cfl: first,
    coarse_cfl: settings.coarse,
    transport_cfl: settings.transport,
    cfl_ramp: settings.ramp?.growth ?? 1,
    cfl_pmg: [settings.target, settings.coarse],
    transport_cfl_pmg: [
      settings.transport,
      settings.coarseTransport ?? (settings.transport * settings.coarse) / settings.target,
    ],
  };
}
