/** Carries the sound at a surface to far microphones as the run goes, and writes the times that are whole. */
import { delayRange, FarMicrophone } from '../../../acoustics/farMicrophone.js';
import type { Site } from '../../../conditions/site.js';
import type { Case, SoundSurface } from '../../../config/case.js';
import { signatureOf } from '../../../config/problemSignature.js';
import { outerStream } from '../../../config/schema/context.js';
import { soundSpeed } from '../../../config/schema/motions.js';
import { densityOf } from '../../../config/units.js';
import { zoneIds } from '../../../config/zones.js';
import type { ZoneSummary } from '../../../mesh/zones.js';
import type { PartReader, PartWriter, Stateful } from '../../../discretisation/stateful.js';
import { allReduce } from '../../../parallel/communicator.js';
import { InputError } from '../../../support/errors.js';
import { brief, dot, norm } from '../../../support/vector.js';
import type { CaseFiles } from '../../caseFiles.js';
import { type Clock, type Moment, type Observer, type Scene, timeAfter } from '../../observer.js';
import { microphoneFileName } from '../microphones.js';
import { SignalFile } from '../signalFile.js';
import { type Bounds, findBounds, type Surroundings } from './bounds.js';
import { earsOf } from './ears.js';
import { permeableSurface } from './permeableSurface.js';
import { solidSurface } from './solidSurface.js';
import type { Air, SampledSurface } from './sources.js';

export const farFileName = (caseName: string, { name }: SoundSurface, index: number): string =>
  microphoneFileName(`${caseName}_${name}`, index);

export interface FarFieldRun {
  readonly scene: Scene;
  readonly site: Site;
  readonly files: CaseFiles;
  readonly zones: readonly ZoneSummary[];
  readonly start: Clock;
}

interface Channel {
  readonly microphone: FarMicrophone;
  /** Of all that its pending pressures depend on. */
  readonly signature: number;
  /** The first sample that gives a whole pressure. Samples count from step 0. */
  firstWhole: number;
  isRestored?: boolean;
  file?: SignalFile;
}

export class FarField implements Observer, Stateful {
  readonly stage = 'reporting';
  readonly partName: string;
  readonly #around: Surroundings;
  readonly #files: CaseFiles;
  readonly #surface: SampledSurface;
  readonly #channels: readonly Channel[];
  readonly #timeOf: (sample: number) => number;
  /** The sample that is due next. */
  #next: number;

  /** Collective, as is all of it. */
  constructor(
    { scene, site, files, zones, start }: FarFieldRun,
    private readonly settings: SoundSurface,
  ) {
    const { where, shape, span, spacing, every } = settings;
    const { communicator, flow } = scene;
    const around: Surroundings = {
      scene,
      site,
      refuse: (message, remedy) => {
        throw new InputError({ file: scene.settings.source, where, message, remedy });
      },
      note: (level, text) => site.note(level, `${where}: ${text}`),
    };
    if (scene.moves || scene.roles)
      around.refuse(
        'a Ffowcs Williams-Hawkings surface needs a mesh that does not move and is not overset',
        'Remove it.',
      );
    const [air, bounds] = [airOf(scene.settings), findBounds(around)];
    checkBounds(around, bounds, air, span);
    const surface =
      'zones' in shape
        ? solidSurface(around, zoneIds(shape.zones, zones), bounds, air)
        : permeableSurface(around, shape, spacing, bounds, air);

    const { stepping } = scene.settings.marching;
    const timeStep = stepping.kind === 'steady' ? NaN : stepping.timeStep;
    const interval = every * timeStep;
    const points = Float64Array.from(surface.panels.flatMap(({ position }) => position));
    const [pointCount] = allReduce(communicator, 'sum', [surface.panels.length]);
    this.#next = Math.ceil(Math.max(settings.start, start.realTimeStep + 1) / every);
    const followsSilence = flow.isPerturbation && !scene.settings.restart && this.#next === 1;
    this.#channels = settings.microphones.map((position) => {
      const ears = earsOf(around, position, surface, bounds, { span, interval, stream: air });
      const [least, most] = delayRange(points, ears, air);
      const [negated, longest] = allReduce(communicator, 'maximum', [-least, most]);
      const microphone = new FarMicrophone(points, ears, air, interval, [-negated, longest]);
      const identity = [
        position,
        span,
        shape,
        pointCount,
        air,
        brief(interval),
        microphone.lead,
        microphone.pending.length,
      ];
      const signature = signatureOf(JSON.stringify(identity));
      return { microphone, signature, firstWhole: this.#next + (followsSilence ? 0 : microphone.pending.length - 1) };
    });
    this.#timeOf = (sample) => timeAfter(start, timeStep, sample * every);
    [this.partName, this.#around, this.#files, this.#surface] = [`far field ${settings.name}`, around, files, surface];
    const { mirrors } = bounds;
    around.note(
      'info',
      `${pointCount} points${mirrors.length > 0 ? ` and ${2 ** mirrors.length - 1} mirrored ${mirrors.length > 1 ? 'copies' : 'copy'}` : ''}, in the stream ${outerStream(scene.settings).key}. Ten samples make a period at ${brief(0.1 / interval)} Hz`,
    );
  }

  save(part: PartWriter): void {
    part.number('next', this.#next);
    this.#channels.forEach(({ microphone, signature, firstWhole }, k) => {
      const pending = allReduce(this.#around.scene.communicator, 'sum', microphone.pending);
      part.list(`microphone ${k + 1}`, Float64Array.from([signature, firstWhole, ...pending]));
    });
  }

  restore(part: PartReader): void {
    if (part.number('next') !== this.#next) return;
    this.#channels.forEach((channel, k) => {
      const stored = part.has(`microphone ${k + 1}`) ? part.list(`microphone ${k + 1}`) : undefined;
      if (stored?.[0] !== channel.signature) return;
      [channel.firstWhole, channel.isRestored] = [stored[1], true];
      if (this.#around.scene.communicator.rank === 0) channel.microphone.pending.set(stored.subarray(2));
    });
  }

  begin(): void {
    const { scene, note } = this.#around;
    const { communicator, continues, settings } = scene;
    if (communicator.rank > 0) return;
    this.#channels.forEach((channel, k) => {
      // Its rows run ahead of the clock.
      const kept = continues && { ...continues, time: this.#timeOf(this.#next + channel.microphone.lead - 0.5) };
      channel.file = new SignalFile(this.#files, farFileName(settings.name, this.settings, k), ['p'], kept);
    });
    const afresh = this.#channels.flatMap(({ isRestored }, k) => (isRestored ? [] : [`MP${k + 1}`]));
    if (continues && continues.realTimeStep >= this.settings.start && afresh.length > 0)
      note(
        'warning',
        `the checkpoint has no history of ${afresh.join(', ')} with these settings. Any earlier rows stay, and the new ones follow after a gap.`,
      );
  }

  observe({ settled, realTimeStep, last }: Moment): void {
    const { scene, note } = this.#around;
    if (settled && realTimeStep === this.#next * this.settings.every) {
      const [sources, sample] = [this.#surface.sources(), this.#next++];
      const own = this.#channels.map(({ microphone }) => microphone.hear(sources));
      allReduce(scene.communicator, 'sum', own).forEach((pressure, k) => {
        const { microphone, firstWhole, file } = this.#channels[k];
        if (sample >= firstWhole) file?.append(this.#timeOf(sample + microphone.lead), [pressure]);
      });
    }
    if (!last) return;
    for (const { file } of this.#channels) file?.close();
    const awaited = Math.max(...this.#channels.map(({ firstWhole }) => firstWhole));
    if (awaited >= this.#next)
      note(
        'warning',
        `a microphone has not yet heard the whole surface, and has no new rows. It needs the run to reach ${brief(this.#timeOf(awaited))} s.`,
      );
  }
}

function airOf(settings: Case): Air {
  const [stream, { material }] = [outerStream(settings), settings];
  return {
    velocity: stream.velocity,
    pressure: stream.pressure,
    density: densityOf(stream, material),
    soundSpeed: soundSpeed(material, stream.temperature),
  };
}

function checkBounds({ refuse, note }: Surroundings, { flat, mirrors, ends }: Bounds, air: Air, span?: number): void {
  if (flat && !span)
    refuse(
      "a 2D run needs a 'span'",
      'Give the length over which the flow is in phase. The sound is then that of a 3D body.',
    );
  if (span && !flat) refuse("'span' is only for a 2D run", 'Remove it, and scale with zcfd_spectrum --span.');
  if (
    [...mirrors, ...(flat ? [flat] : [])].some(
      ({ normal }) => Math.abs(dot(normal, air.velocity)) > 1e-3 * norm(air.velocity),
    )
  )
    refuse('the stream crosses a symmetry plane, so the sound has no mirror image', 'Turn it along the plane.');
  if (ends.length > 0)
    note(
      'info',
      `the sound is that of the ${brief(ends[0].offset + ends[1].offset)} m between the mesh's ends alone, with no copies. zcfd_spectrum --simulated-span scales it`,
    );
}
