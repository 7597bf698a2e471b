/** Puts the flow's loads and the run's clock to the structures of all its meshes. All of it is collective. */
import type { Beat, FaceLoads, Structure } from '../motion/structures/structure.js';
import { FaceSample } from '../output/sample.js';
import { inverse, turn } from '../support/motion.js';
import { add, scale } from '../support/vector.js';
import type { ReportedMesh } from './member.js';
import type { Timetable } from './timetable.js';

/** The orders of a convergence target that structures share, at most and without one. */
const [mostOrders, usualOrders] = [6, 4];

interface Partner {
  readonly structure: Structure;
  readonly member: ReportedMesh;
  readonly loads: () => FaceLoads;
}

export class Coupling {
  readonly #partners: readonly Partner[];

  constructor(members: readonly ReportedMesh[]) {
    this.#partners = members.flatMap((member) =>
      (member.loaded.course?.structures ?? []).map((structure) => ({
        structure,
        member,
        loads: loadReader(member, structure),
      })),
    );
  }

  get isActive(): boolean {
    return this.#partners.length > 0;
  }

  /** After a residual of the first state. */
  begin(times: Timetable): void {
    for (const partner of this.#partners)
      partner.structure.begin(beatOf(partner, times), partner.member.restart !== undefined);
  }

  beginStep(times: Timetable): void {
    for (const partner of this.#partners) partner.structure.beginStep(beatOf(partner, times));
  }

  /** Says whether they all agree with the flow. */
  afterCycle(times: Timetable, flowConverged: boolean): boolean {
    const verdicts = this.#partners.map((partner) => {
      if (partner.structure.columns.length > 0) partner.member.reporter.forget();
      return partner.structure.afterCycle(beatOf(partner, times, flowConverged));
    });
    return !verdicts.includes(false);
  }

  settle(): void {
    for (const { structure } of this.#partners) structure.settle();
  }

  retract(): void {
    for (const { structure } of this.#partners) structure.retract?.();
  }

  finish(times: Timetable): void {
    for (const partner of this.#partners)
      for (const { level, text } of partner.structure.finish(beatOf(partner, times)))
        partner.member.site.note(level, text);
  }
}

function beatOf(
  { member: { scene }, loads }: Partner,
  { clock, inner, stepping, isInner }: Timetable,
  flowConverged = false,
): Beat {
  const orders = Math.min(scene.settings.marching.convergence?.residualOrders ?? usualOrders, mostOrders);
  return {
    ...clock,
    inner,
    timeStep: stepping.kind === 'steady' ? 0 : stepping.timeStep,
    isLastInner: stepping.kind === 'global' || (isInner && inner >= stepping.cycles),
    flowConverged,
    tolerance: 10 ** -orders,
    loads,
    densityResidual: () => scene.flow.residualNorms(false)[0],
  };
}

function loadReader({ scene, motion }: ReportedMesh, { patches }: Structure): () => FaceLoads {
  const selection = scene.flow.selectFaces(patches);
  return () => {
    const [face, back] = [new FaceSample(scene, selection), inverse(motion!.placement)];
    const [pressures, forces] = [new Float64Array(face.count), new Float64Array(3 * face.count)];
    for (face.index = 0; face.index < face.count; face.index++) {
      const pressure = (pressures[face.index] = face.pressure);
      const stress = add(scale(face.normal, pressure - scene.settings.reference.pressure), face.friction);
      forces.set(turn(back, scale(stress, face.area)), 3 * face.index);
    }
    return { pressures, forces };
  };
}
