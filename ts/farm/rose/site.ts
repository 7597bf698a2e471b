/** All that the runs of a rose share: the mesh, the base case and the turbines. It makes each run's files. */
import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { FieldFiles, findFileFaults } from '../../conditions/fieldFiles.js';
import { type Dictionary, isDictionary } from '../../config/data.js';
import type { Definitions } from '../../config/definitions.js';
import type { Note } from '../../config/findings.js';
import { digest, loadCase } from '../../config/loadCase.js';
import { choice, notNegative, positive, share } from '../../config/schema/values.js';
import { findControlFile } from '../../config/sources/controlFile.js';
import { findMeshFile } from '../../formats/meshPath.js';
import type { Surface } from '../../mesh/surface.js';
import type { Launch, RunOptions } from '../../run/options.js';
import { singlePair } from '../../run/pairs.js';
import { hashFile } from '../../run/sweep/points.js';
import { InputError, throwIfAny } from '../../support/errors.js';
import { isFile } from '../../support/paths.js';
import { brief } from '../../support/vector.js';
import { checked, entriesOf, valueAt, without } from '../arguments.js';
import { readSiteMesh } from '../siteMesh.js';
import { placeTurbines, type Turbine, type TurbineFiles } from '../turbines.js';
import { inOtherWind, profileInOtherWind, type Wind, windOf } from './baseWind.js';
import { controlText, functionsIn } from './controlText.js';
import { isDisc, withTarget, withTurbines, zonesOf } from './sectorCase.js';
import { checkSides } from './sides.js';

export interface SiteOptions {
  /** Each turbine needs curves: a TRBX file, or a dictionary with `curves`. */
  readonly turbineFiles: TurbineFiles;
  /** In metres above the ground, where the rose's speeds hold. By default the hub height. */
  readonly height?: number;
  /** 'simple', or 'induction'. */
  readonly model?: string;
  /** In diameters upwind, where a turbine measures its wind. By default 1. */
  readonly referenceOffset?: number;
  /** Replaces the case's `convergence`: a run ends once powers vary by less than this share. */
  readonly settle?: number;
}

/** One run, ready to be written and started. */
export interface Plan {
  readonly folder: string;
  readonly control: string;
  readonly text: string;
  /** By their names in the folder. */
  readonly profiles: ReadonlyMap<string, Surface>;
  /** Of all that its answer depends on, other than its number of cycles. */
  readonly fingerprint: string;
}

export interface Site {
  readonly stem: string;
  readonly meshPath: string;
  readonly turbines: readonly Turbine[];
  /** Only a control file that runs the base file reads them. */
  readonly define?: Definitions;
  readonly hasTarget: boolean;
  readonly notes: readonly Note[];
  plan(wind: Wind, isFree: boolean): Plan;
}

export async function surveySite(
  options: SiteOptions,
  run: RunOptions,
  { directory, auto, define }: Launch,
  directions: readonly number[],
  onPrint: (line: string) => void,
): Promise<Site> {
  const model = checked('--model', options.model ?? 'simple', choice({ induction: 'induction', simple: 'simple' }));
  const referenceOffset = checked('--reference-offset', options.referenceOffset ?? 1, notNegative);
  const settle = options.settle === undefined ? undefined : checked('--settle', options.settle, share);
  const pair = singlePair(run, directory);
  const control = findControlFile(pair.parameters as string, directory);
  const meshPath = findMeshFile(pair.mesh, directory);
  const loaded = await loadCase(pair.parameters, { directory, auto, define, onPrint });
  await loaded.close();
  const { settings, parameters: base } = loaded;
  if (settings.marching.stepping.kind !== 'steady')
    throw new InputError({
      file: control.shown,
      message: 'a wind rose needs a steady case',
      remedy: "Remove 'unsteady'.",
    });
  const files = new FieldFiles(settings, directory);
  throwIfAny(findFileFaults(settings, files));
  const site = await readSiteMesh(meshPath, base);
  checkSides(site, settings, directions);

  const notes: Note[] = [];
  const locate = (file: string): string =>
    [resolve(directory, file)].find((path) => directory !== resolve() && existsSync(path)) ?? file;
  const turbines = placeTurbines(options.turbineFiles, site.ground, {
    where: '--turbine',
    hasBlades: false,
    calibrationOffset: 0,
    locate,
    notes,
  });
  const height = heightOfRose(turbines, options.height);
  const baseWind = windOf(settings, files, site.ground, height);
  notes.push({
    level: 'info',
    text: `The case's own wind, ${height} m above the ground, is ${brief(baseWind.speed)} m/s from ${brief(baseWind.direction)}°`,
  });
  if (zonesOf(base).some(([, zone]) => isDisc(zone)))
    notes.push({ level: 'warning', text: `the discs of ${control.shown} are replaced by the layout's turbines` });
  const hasTarget = settle !== undefined || settings.marching.convergence !== undefined;
  if (!hasTarget)
    notes.push({
      level: 'warning',
      text: "the case has no 'convergence', so no sector can be called converged. Give --settle 0.005, say",
    });

  const pathOf = (text: string): string | undefined =>
    /\.\w+$/.test(text)
      ? [directory, dirname(control.path)].map((folder) => resolve(folder, text)).find(isFile)
      : undefined;
  const withoutDiscs = withTurbines(base, [], { model, ...baseWind, referenceOffset, keys: {} });
  const named = new Set<string | undefined>([meshPath]);
  withTexts(withoutDiscs, (text) => (named.add(pathOf(text)), text));
  const hasFunctions = functionsIn(base).length > 0;
  // Only the file's text shows what its functions do. More cycles change no answer that has converged.
  const code = control.bytes.toString('latin1').replace(/((?<!\w |\w)cycles['"]?\s*:\s*)\d+/gi, '$1');
  const inputs: unknown[] = hasFunctions ? [code, define] : [];
  for (const path of named) if (path) inputs.push(await hashFile(path));

  const stem = run.name ?? control.stem;
  const plan = (wind: Wind, isFree: boolean): Plan => {
    const folder = join(
      directory,
      `${stem}_farm`,
      `${wind.direction}deg_${isFree ? 'free' : `${brief(wind.speed)}ms`}`,
    );
    const change = { angle: wind.direction - baseWind.direction, factor: wind.speed / baseWind.speed };
    const profiles = new Map<string, Surface>();
    const moved = withTexts(withoutDiscs, (text) => (pathOf(text) ? relative(folder, pathOf(text)!) : text));
    const turned = inOtherWind(moved as Dictionary, change, (file) => {
      const name = `profile_${profiles.size + 1}.vtp`;
      profiles.set(name, profileInOtherWind(files, resolve(folder, file), change));
      return name;
    });
    const keys = { 'reference plane': true, 'update frequency': 1, status: isFree ? 'off' : 'on' };
    const parameters = withTarget(
      withTurbines(turned, turbines, { model, ...wind, referenceOffset, keys }),
      turbines,
      settle,
    );
    const lasting = [without(parameters, 'time marching'), without(valueAt(parameters, 'time marching'), 'cycles')];
    return {
      folder,
      control: stem + control.suffix,
      text: controlText(parameters, base, control, directory),
      profiles,
      fingerprint: digest(JSON.stringify([inputs, lasting])),
    };
  };
  return { stem, meshPath, turbines, define: hasFunctions ? define : undefined, hasTarget, notes, plan };
}

function heightOfRose(turbines: readonly Turbine[], given: number | undefined): number {
  if (turbines.some(({ type }) => !type.power))
    throw new InputError({ where: '--turbine', message: 'a wind rose needs power curves', remedy: "Give 'curves'." });
  const heights = [...new Set(turbines.map(({ type }) => type.hubHeight))];
  if (given !== undefined || heights.length === 1) return checked('--height', given ?? heights[0], positive);
  const message = `the hubs are ${heights.join(' and ')} m high, and the rose's speeds could be at any`;
  throw new InputError({ where: '--height', message, remedy: 'Give the height at which they hold.' });
}

/** A copy, with each text in it replaced. */
function withTexts(value: unknown, replace: (text: string) => string): unknown {
  if (typeof value === 'string') return replace(value);
  if (Array.isArray(value)) return value.map((item) => withTexts(item, replace));
  if (!isDictionary(value)) return value;
  return Object.fromEntries(entriesOf(value).map(([key, item]) => [key, withTexts(item, replace)]));
}
