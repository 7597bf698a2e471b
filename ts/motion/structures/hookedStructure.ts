/** The generic `fsi` driver, on the ranks. The first of them puts the whole surface to the user's hooks. */
import type { Deformation, Stepping } from '../../config/case.js';
import type { Note } from '../../config/findings.js';
import type { HookCall, HookName, HookReply } from '../../config/hookCalls.js';
import type { PartReader, PartWriter } from '../../discretisation/stateful.js';
import { facesOf, type Patch } from '../../mesh/localMesh.js';
import { type Communicator, gather, onFirstRank } from '../../parallel/communicator.js';
import { countingFrom, pickRows } from '../../support/arrays.js';
import { Deformer, type DeformerContext } from '../deformation/deformer.js';
import { differences, longest } from '../deformation/points.js';
import { type Beat, patchesOf, type Structure } from './structure.js';

export interface Hooks {
  readonly meshPath: string;
  readonly call: (call: HookCall) => HookReply;
}

interface Pose {
  readonly displacements: Float64Array;
  readonly state?: string;
  /** The 'post advance' that has yet to follow it. */
  readonly owed?: Pick<Beat, 'inner' | 'flowConverged'>;
}

export class HookedStructure implements Structure {
  readonly isPrescribed = false;
  readonly tiedToFlow = true;
  readonly partName = 'fsi';
  readonly columns = [];
  readonly deformer: Deformer;
  readonly patches: readonly Patch[];
  readonly #communicator: Communicator;
  /** On the first rank: from the ranks' faces to the file's order. */
  readonly #order: Int32Array;
  #latest: Pose;
  #settled: Pose;
  /** As it was before the last 'post advance', while that may yet prove to have failed. */
  #fallback?: Pose;
  /** The surface at the start of the real time step, or else undeformed. */
  #from: Float64Array;
  /** Whether the last deformation of a steady run was small. */
  #isStill = false;
  #hasMoved = false;

  constructor(
    context: DeformerContext,
    readonly deformation: Deformation,
    private readonly hooks: Hooks,
    private readonly stepping: Stepping,
  ) {
    this.deformer = new Deformer(context, deformation);
    this.patches = patchesOf(context, deformation);
    this.#communicator = context.communicator;
    const ids = gather(context.communicator, pickRows(context.mesh.faceIds, facesOf(this.patches)));
    this.#order = countingFrom(0, ids.length).sort((a, b) => ids[a] - ids[b]);
    this.#from = new Float64Array(this.deformer.surface.points.length);
    this.#latest = this.#settled = { displacements: this.#from };
  }

  formAt(): Float64Array {
    return this.#latest.displacements;
  }

  values(): number[] {
    return [];
  }

  begin(beat: Beat): void {
    const { owed } = this.#latest;
    this.#call('post init', beat, {
      surface: this.deformer.surface,
      meshPath: this.hooks.meshPath,
      state: this.#latest.state,
    });
    if (!owed) return;
    this.afterCycle({ ...beat, ...owed });
    this.settle();
  }

  beginStep(beat: Beat): void {
    this.#from = this.#settled.displacements;
    const fallback = this.#fallback;
    this.#fallback = undefined;
    if (!this.#call('start real time cycle', beat)) this.#fallback = fallback;
  }

  afterCycle(beat: Beat): boolean {
    const before = this.#latest.displacements;
    this.#fallback = { ...this.#latest, owed: { inner: beat.inner, flowConverged: beat.flowConverged } };
    const deformed = this.#call('post advance', beat);
    if (!deformed) this.#fallback = undefined;
    const after = this.#latest.displacements;
    const isSmall = longest(differences(after, before)) <= beat.tolerance * longest(differences(after, this.#from));
    if (deformed) this.#isStill = isSmall;
    return this.stepping.kind === 'steady' ? this.#isStill : isSmall;
  }

  settle(): void {
    this.#settled = this.#latest;
  }

  retract(): void {
    this.#settled = this.#fallback ?? this.#settled;
  }

  finish(beat: Beat): Note[] {
    this.#fallback = undefined;
    this.#call('post solve', beat);
    const text =
      "fsi: the hooks never moved the surface. A 'convergence' target may end a step or a run before the cycle for which they wait.";
    return this.#hasMoved ? [] : [{ level: 'warning', text }];
  }

  save(part: PartWriter): void {
    const { displacements, state, owed } = this.#settled;
    part.list('displacements', displacements);
    if (state) part.list('state', Float64Array.from(Buffer.from(state)));
    if (owed) part.list('owed', Float64Array.of(owed.inner, Number(owed.flowConverged)));
  }

  /** Displacements of other zones are dropped, and the mesh then says that its shape has changed. */
  restore(part: PartReader): void {
    const stored = part.list('displacements');
    const owed = part.has('owed') ? part.list('owed') : undefined;
    this.#latest = this.#settled = {
      owed: owed && { inner: owed[0], flowConverged: owed[1] > 0 },
      displacements: stored.length === this.#from.length ? stored : this.#from,
      state: part.has('state') ? Buffer.from(Uint8Array.from(part.list('state'))).toString() : undefined,
    };
  }

  /** Says whether the hook deformed the mesh. */
  #call(hook: HookName, beat: Beat, opening?: HookCall['opening']): boolean {
    const { cycle: totalCycles, inner: solveCycle, realTimeStep: realTimeCycle, timeStep, time, flowConverged } = beat;
    const [loads, { displacements, state }] = [beat.loads(), this.#latest];
    const pressures = pickRows(gather(this.#communicator, loads.pressures), this.#order);
    const forces = pickRows(gather(this.#communicator, loads.forces), this.#order, 3);
    const counters = { totalCycles, solveCycle, realTimeCycle, timeStep, time, flowConverged };
    const reply = onFirstRank(this.#communicator, () =>
      this.hooks.call({ hook, opening, ...counters, displacements, pressures, forces }),
    );
    this.#latest = { displacements: reply.displacements ?? displacements, state: reply.state ?? state };
    this.#hasMoved ||= this.#latest.displacements.some(Boolean);
    return reply.displacements !== undefined;
  }
}
