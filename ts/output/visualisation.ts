/**
 * The series of result files, and the steps that Catalyst scripts read. A scribe writes each while the solver goes on,
 * except the last, which has nothing to overlap and is streamed to save the memory of a copy.
 */
import { constants, copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { BoundaryCondition } from '../config/case.js';
import type { Note } from '../config/findings.js';
import { type Frame, stepFolder, type VolumePart } from '../formats/series/frame.js';
import { meshCopy } from '../formats/series/native.js';
import { type FormatName, removeSeries, seriesFormat } from '../formats/series/seriesFormats.js';
import { piecePath, vtkSeries } from '../formats/series/vtkSeries.js';
import { putBack } from '../mesh/shelf.js';
import type { Surface } from '../mesh/surface.js';
import { allReduce, barrier } from '../parallel/communicator.js';
import { makeFolder, replaceFile } from '../support/files.js';
import { releaseGarbage } from '../support/memory.js';
import type { CaseFiles } from './caseFiles.js';
import type { ScriptStep } from './catalyst.js';
import { finest } from './finest.js';
import { isDue, type Moment, type Observer, type Scene } from './observer.js';
import { type LazyJob, perform } from './series/jobs.js';
import { Scribe } from './series/scribe.js';
import { boundarySource, insideArray, probeSource, type Source, volumeSource } from './series/sources.js';

export interface Surroundings {
  readonly files: CaseFiles;
  readonly meshPath: string;
  /** The boundary type of each patch. */
  readonly types: readonly BoundaryCondition['type'][];
  /** One for each of the case's `probes`. */
  readonly surfaces: readonly Surface[];
  readonly note: (level: Note['level'], text: string) => void;
  /** Returns once the scripts have finished the step before. */
  readonly runScripts: (step: ScriptStep) => void;
}

interface Stream {
  readonly source: Source;
  readonly schedule: 'volume' | 'surface' | 'interpolate';
  readonly format: FormatName;
  /** What scripts call it, if it is for them. */
  readonly channel?: string;
}

export class Visualisation implements Observer {
  readonly stage = 'output';
  readonly #scene: Scene;
  readonly #around: Surroundings;
  readonly #streams: Stream[] = [];
  #scribe?: Scribe;
  /** Steps whose parts some rank may still be writing. */
  #unfinished: { readonly stream: Stream; readonly frame: Frame }[] = [];

  /** Collective. */
  constructor(scene: Scene, around: Surroundings) {
    this.#scene = scene;
    this.#around = around;
    const { format, writeVolume, probes, scripts } = scene.settings.output;
    const boundaries = (split: boolean): [string, Source][] =>
      [...new Set(around.types)].map((type) => {
        const patches = scene.mesh.patches.filter((_, patch) => around.types[patch] === type);
        return [type, boundarySource(finest(scene), type, patches, split)];
      });
    if (scripts.length > 0) {
      for (const [channel, source] of [['volume', volumeSource(finest(scene), true)] as const, ...boundaries(true)])
        this.#streams.push({ source, schedule: 'volume', format: 'vtk', channel });
    }
    if (format === 'none') return;
    if (writeVolume)
      this.#streams.push({
        source: volumeSource(this.#sceneFor(format), seriesFormat(format, 'volume') === vtkSeries),
        schedule: 'volume',
        format,
      });
    const { doubt } = seriesFormat(format, 'volume');
    if (
      writeVolume &&
      doubt &&
      allReduce(scene.communicator, 'maximum', [Number(doubt.holdsFor(this.#partFor(format)))])[0]
    )
      around.note('warning', doubt.text);
    for (const [, source] of boundaries(Boolean(seriesFormat(format, 'boundary').splitsSurfaces)))
      this.#streams.push({ source, schedule: 'surface', format });
    probes.forEach(({ file, name }, k) => {
      const source = probeSource(scene, name, around.surfaces[k]);
      const count = around.surfaces[k].points.length / 3;
      const marked = `of the ${count} points of '${file}' are outside the mesh, and have '${insideArray}' 0`;
      if (source.outside === count) around.note('warning', `all ${marked}. Positions are in metres, after 'scale'.`);
      else if (source.outside > 0) around.note('info', `${source.outside} ${marked}`);
      this.#streams.push({ source, schedule: 'interpolate', format });
    });
  }

  begin(): void {
    const { communicator, continues, settings } = this.#scene;
    const { files, meshPath } = this.#around;
    const kept = this.#streams.filter(({ channel }) => !channel);
    if (communicator.rank === 0) {
      // Steps left from a longer run would pass for this one's.
      if (!continues) removeSeries(files.outputFolder, settings.name);
      if (continues) for (const stream of kept) this.#unlistAfter(this.#timeOf(continues), stream);
      if (kept.length > 0) makeFolder(files.pieceFolder);
      if (kept.some(({ format, source }) => format === 'native' && source.shape === 'volume'))
        replaceFile(join(files.pieceFolder, meshCopy), (aside) =>
          copyFileSync(meshPath, aside, constants.COPYFILE_FICLONE),
        );
      rmSync(files.scriptFolder, { recursive: true, force: true });
      if (kept.length < this.#streams.length) makeFolder(join(files.scriptFolder, stepFolder));
    }
    barrier(communicator);
  }

  observe(moment: Moment): void {
    const { communicator, settings } = this.#scene;
    const { files } = this.#around;
    const due = this.#streams.filter(({ schedule }) => isDue(settings.output[schedule], moment));
    if (moment.last) this.finish();
    else this.#catchUp(due.length > 0);
    if (due.length === 0) return;
    this.#scribe = moment.last
      ? undefined
      : (this.#scribe ?? new Scribe(settings.output.format === 'native', this.#scene.moves));
    for (const stream of due) {
      const { take, ...series } = stream.source;
      const folder = stream.channel ? files.scriptFolder : files.outputFolder;
      const frame = { ...series, folder, step: moment.count, time: this.#timeOf(moment) };
      const part = take();
      if (part) this.#write({ ...part, format: stream.format, frame, rank: communicator.rank });
      if (moment.last) releaseGarbage(this.#scene.mesh);
      // A lone rank need not wait to hear that the other parts are whole.
      if (communicator.size === 1 && !stream.channel) this.#publish(stream, frame);
      else this.#unfinished.push({ stream, frame });
    }
    if (moment.last) this.finish();
  }

  /** Collective. Returns once every step is on the disk. */
  finish(): void {
    this.#catchUp(true);
    this.#scribe?.isIdle(true);
  }

  /** Collective. A list names only steps that are whole. */
  #catchUp(waits: boolean): void {
    const { communicator } = this.#scene;
    const idle = this.#scribe?.isIdle(waits) ?? true;
    if (this.#unfinished.length === 0 || !allReduce(communicator, 'minimum', [Number(idle)])[0]) return;
    const whole = this.#unfinished.splice(0);
    if (communicator.rank > 0) return;
    const channels: Record<string, string[]> = {};
    for (const { stream, frame } of whole) {
      if (stream.channel) channels[stream.channel] = (frame.ranks ?? [0]).map((rank) => piecePath(frame, rank));
      else this.#publish(stream, frame);
    }
    const [{ step, time }] = whole.map(({ frame }) => frame);
    if (channels.volume) this.#around.runScripts({ step, time, channels });
  }

  #publish(stream: Stream, frame: Frame): void {
    this.#write({ kind: 'publish', format: stream.format, frame });
  }

  /** Those after the checkpoint belong to a run that was abandoned, and their files will be written over. */
  #unlistAfter(time: number, { format: name, source }: Stream): void {
    const [format, series] = [seriesFormat(name, source.shape), { ...source, folder: this.#around.files.outputFolder }];
    const aside = format.setAside?.(series);
    if (aside)
      this.#around.note(
        'warning',
        `the earlier steps lack some of the present variables, so they are listed apart, in ${aside}.`,
      );
    const entries = format.readList(series);
    const kept = entries.filter((entry) => entry.time <= time);
    if (kept.length < entries.length) format.writeList(series, kept);
  }

  #write(job: LazyJob): void {
    const part = this.#partFor(job.format);
    if (job.kind === 'volume') putBack(part);
    if (this.#scribe) this.#scribe.assign(job, part);
    else perform(job, part);
  }

  /** Of a volume. A native one goes with the mesh file, and so has that file's cells. */
  #sceneFor(format: FormatName): Scene {
    return format === 'native' ? this.#scene : finest(this.#scene);
  }

  #partFor(format: FormatName): VolumePart {
    const { mesh, units } = this.#sceneFor(format);
    // It inherits the arrays, which a spread would take off their shelf.
    return Object.create(mesh, { origin: { value: units.origin } }) as VolumePart;
  }

  #timeOf({ cycle, time }: Pick<Moment, 'cycle' | 'time'>): number {
    return this.#scene.settings.marching.stepping.kind === 'steady' ? cycle : time;
  }
}
