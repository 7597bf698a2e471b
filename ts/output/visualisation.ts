/** Series of VTK files: one for the volume, and one for each type of boundary. Each rank writes its own pieces. */
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { BoundaryCondition, VariableRequest } from '../config/case.js';
import { readPvd, type SeriesEntry, writePieceIndex, writePvd } from '../formats/vtk/collections.js';
import type { DataArray } from '../formats/vtk/dataArray.js';
import { writeVtp } from '../formats/vtk/surface.js';
import { writeVtu } from '../formats/vtk/volume.js';
import { barrier, eachRanks } from '../parallel/communicator.js';
import { makeFolder } from '../support/files.js';
import type { CaseFiles } from './caseFiles.js';
import { isDue, type Moment, type Observer, type Scene } from './observer.js';
import { CellSample, FaceSample } from './sample.js';
import { describeValues, evaluate } from './variableValues.js';

interface Series {
  /** The stem of its .pvd file. */
  readonly name: string;
  readonly extension: 'vtu' | 'vtp';
  readonly schedule: 'volume' | 'surface';
  readonly variables: readonly VariableRequest[];
  /** The ranks that have a piece of it. */
  readonly ranks: readonly number[];
  /** Its cells or faces, in batches. */
  samples(): Iterable<CellSample>;
  write(path: string, arrays: readonly DataArray[]): void;
}

export class Visualisation implements Observer {
  readonly stage = 'output';
  readonly #scene: Scene;
  readonly #folder: string;
  readonly #pieceFolder: string;
  readonly #entries = new Map<Series, SeriesEntry[]>();

  /** `types` has the boundary type of each patch. */
  constructor(scene: Scene, files: CaseFiles, types: readonly BoundaryCondition['type'][]) {
    this.#scene = scene;
    this.#folder = files.outputFolder;
    this.#pieceFolder = files.pieceFolder;
    const { format, writeVolume } = scene.settings.output;
    if (format === 'none') return;
    if (writeVolume) this.#entries.set(volumeSeries(scene), []);
    for (const type of new Set(types)) this.#entries.set(surfaceSeries(scene, types, type), []);
  }

  begin(): void {
    const { communicator, continues, settings } = this.#scene;
    if (communicator.rank === 0 && this.#entries.size > 0) {
      if (!continues) this.#removeEarlierSeries();
      makeFolder(this.#pieceFolder);
      for (const [series, entries] of continues ? this.#entries : []) {
        const reached = settings.marching.stepping.kind === 'steady' ? continues!.cycle : continues!.time;
        entries.push(...readPvd(this.#listPath(series)).filter(({ time }) => time <= reached));
      }
    }
    barrier(communicator);
  }

  observe(moment: Moment): void {
    for (const series of this.#entries.keys())
      if (isDue(this.#scene.settings.output[series.schedule], moment)) this.#write(series, moment);
  }

  #write(series: Series, moment: Moment): void {
    const { communicator, settings } = this.#scene;
    const stem = `${series.name}_${moment.count}`;
    const split = communicator.size > 1;
    const piece = (rank: number): string => `${stem}${split ? `_${rank}` : ''}.${series.extension}`;
    const described = series.variables.map(({ name, label }) => ({ name: label, ...describeValues(name) }));

    if (series.ranks.includes(communicator.rank)) {
      const arrays = series.variables.map(({ name }, k) => ({
        ...described[k],
        *values() {
          for (const sample of series.samples()) yield evaluate(name, sample);
        },
      }));
      series.write(join(this.#pieceFolder, piece(communicator.rank)), arrays);
    }
    // A list names only files that are whole.
    barrier(communicator);
    if (communicator.rank > 0) return;

    const file = `${basename(this.#pieceFolder)}/${split ? `${stem}.p${series.extension}` : piece(0)}`;
    if (split) writePieceIndex(join(this.#folder, file), series.ranks.map(piece), described);
    const time = settings.marching.stepping.kind === 'steady' ? moment.cycle : moment.time;
    const entries = [...this.#entries.get(series)!.filter((entry) => entry.file !== file), { time, file }];
    this.#entries.set(series, entries);
    writePvd(this.#listPath(series), entries);
  }

  #listPath({ name }: Series): string {
    return join(this.#folder, `${name}.pvd`);
  }

  /** Steps left from a longer run would pass for this one's. Files that the user put there stay. */
  #removeEarlierSeries(): void {
    const { name } = this.#scene.settings;
    const remove = (folder: string, ending: RegExp): void => {
      for (const file of existsSync(folder) ? readdirSync(folder) : []) {
        if (file.startsWith(name) && ending.test(file.slice(name.length))) rmSync(join(folder, file));
      }
    };
    const type = '(_(wall|symmetry|farfield|inflow|outflow|periodic|overset))?';
    remove(this.#folder, new RegExp(`^${type}\\.pvd$`));
    remove(this.#pieceFolder, new RegExp(`^${type}(_\\d+){1,2}\\.p?vt[up]$`));
  }
}

function volumeSeries(scene: Scene): Series {
  const { settings, mesh, flow, units, communicator } = scene;
  return {
    name: settings.name,
    extension: 'vtu',
    schedule: 'volume',
    variables: settings.output.volumeVariables,
    ranks: Array.from({ length: communicator.size }, (_, rank) => rank),
    *samples() {
      for (const batch of flow.cellBatches()) yield new CellSample(scene, batch);
    },
    write: (path, arrays) => writeVtu(path, mesh, arrays, units),
  };
}

function surfaceSeries(scene: Scene, types: readonly string[], type: string): Series {
  const { settings, mesh, flow, units, communicator } = scene;
  const selection = flow.selectFaces(mesh.patches.filter((_, patch) => types[patch] === type));
  const counts = [...eachRanks(communicator, selection.faces.length)];
  const asked = settings.output.surfaceVariables;
  return {
    name: `${settings.name}_${type}`,
    extension: 'vtp',
    schedule: 'surface',
    // Post-processing scripts pick faces by zone.
    variables: asked.some(({ label }) => label === 'zone') ? asked : [...asked, { name: 'zone', label: 'zone' }],
    ranks: counts.flatMap((count, rank) => (count > 0 ? [rank] : [])),
    samples: () => [new FaceSample(scene, selection)],
    write: (path, arrays) => writeVtp(path, mesh, selection.faces, arrays, units),
  };
}
