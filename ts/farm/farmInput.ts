/** `create_trbx_zcfd_input`: the zones, probes and surfaces of a farm in one wind, as zCFD writes them. */
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Note } from '../config/findings.js';
import { choice, count, fileName, flag, name, notNegative, positive, real } from '../config/schema/values.js';
import { readTerrain } from '../formats/terrain.js';
import { describeProblem } from '../support/errors.js';
import { makeFolder, replaceText } from '../support/files.js';
import { checked, type Written } from './arguments.js';
import { literal, pythonFloat } from './literal.js';
import { bandBetween, publish, publishSurface } from './shapes.js';
import { discOf, placeTurbines, type Turbine, type TurbineFiles } from './turbines.js';
import { upwindOf } from './wind.js';

/** The arguments of `zutil.farm.create_trbx_zcfd_input`, which docs/wind-farms.md describes. */
export interface FarmInput {
  readonly caseName?: string;
  readonly windDirection?: number;
  readonly referenceWindSpeed?: number;
  readonly terrainFile?: string;
  readonly reportFrequency?: number;
  readonly updateFrequency?: number;
  readonly referencePointOffset?: number;
  readonly turbineZoneLengthFactor?: number;
  readonly model?: string;
  readonly turbineFiles: TurbineFiles;
  readonly calibrationOffset?: number;
  readonly referencePlane?: boolean;
  readonly numberOfSegments?: number;
  readonly firstZone?: number;
  /** Holds the inputs that the working directory lacks. */
  readonly inputFolder?: string;
}

const models = ['simple', 'induction', 'blade element theory', 'blade element propellor'];
const surfaceFolder = 'turbine_vtp';
/** zCFD's least length of a zone, over the offset of its reference point. */
const leastLength = 2.5;

const heading = '# Written by zutil.farm.create_trbx_zcfd_input.\n';
const findsSurfaces = `
# The surfaces lie beside this file, wherever the run is.
if "__file__" in globals() and not os.path.samefile(os.path.dirname(__file__) or ".", "."):
    for _zone in turb_zone.values():
        _zone["def"] = os.path.abspath(os.path.join(os.path.dirname(__file__), _zone["def"]))
`;

/** Its files are the zones, the probes, and then the surfaces. Nothing is written unless all the input is sound. */
export function createFarmInput(given: FarmInput): Written {
  const stem = resolve(checked('case_name', given.caseName ?? 'windfarm', name));
  const referenceOffset = checked('reference_point_offset', given.referencePointOffset ?? 1, notNegative);
  const lengthFactor = checked('turbine_zone_length_factor', given.turbineZoneLengthFactor ?? 1, positive);
  const firstZone = checked('first_zone', given.firstZone ?? 1, count);
  const frequency = checked('report_frequency', given.reportFrequency ?? 100, count);
  const settings = {
    model: checked(
      'model',
      given.model ?? 'induction',
      choice({ ...Object.fromEntries(models.map((each) => [each, each])), direct: 'simple' }),
    ),
    direction: checked('wind_direction', given.windDirection ?? 0, real),
    speed: checked('reference_wind_speed', given.referenceWindSpeed ?? 10, notNegative),
    referenceOffset,
    keys: {
      'reference plane': checked('reference_plane', given.referencePlane ?? true, flag),
      'update frequency': checked('update_frequency', given.updateFrequency ?? 50, count),
      'number of segments': checked('number_of_segments', given.numberOfSegments ?? 12, count),
    },
  };
  const locate = (file: string): string => [file, resolve(given.inputFolder ?? '.', file)].find(existsSync) ?? file;
  const terrain =
    given.terrainFile === undefined
      ? undefined
      : readTerrain(locate(checked('terrain_file', given.terrainFile, fileName)));
  const notes = (terrain?.warnings ?? []).map((each): Note => ({ level: 'warning', text: describeProblem(each) }));
  const turbines = placeTurbines(given.turbineFiles, terrain, {
    where: 'turbine_files',
    hasBlades: settings.model.startsWith('blade'),
    calibrationOffset: checked('calibration_offset', given.calibrationOffset ?? 0, real),
    locate,
    notes,
  });

  const folder = dirname(stem);
  makeFolder(join(folder, surfaceFolder));
  const surfaces: string[] = [];
  const stems = fileStems(turbines);
  const zones = turbines.map((turbine, k) => {
    const [disc, { radius }] = [discOf(turbine, settings), turbine.type];
    const path = `./${surfaceFolder}/${stems[k]}-${pythonFloat(settings.direction)}`;
    const reach = radius * Math.max(lengthFactor, leastLength * referenceOffset);
    const rims = {
      '.vtp': [
        [-reach, radius],
        [reach, radius],
      ],
      '-disk.vtp': [
        [0, radius],
        [0, disc['inner radius'] as number],
      ],
    } as const;
    for (const [ending, pair] of Object.entries(rims)) {
      surfaces.push(join(folder, path + ending));
      publishSurface(surfaces.at(-1)!, bandBetween(turbine.hub, upwindOf(settings.direction), pair));
    }
    return [`FZ_${firstZone + k}`, { ...disc, def: `${path}.vtp` }] as const;
  });
  const monitors = turbines.map(
    ({ hub, type }, k) =>
      [`MR_${k + 1}`, { name: `probe${k + 1}@MHH@${type.hubHeight}`, point: hub, variables: ['V', 'ti'] }] as const,
  );
  const probes = { report: { frequency, monitor: Object.fromEntries(monitors) } };
  const modules = {
    [`${stem}_zones.py`]: `import os\n\nturb_zone = ${literal(Object.fromEntries(zones), 'python')}\n${findsSurfaces}`,
    [`${stem}_probes.py`]: `turb_probe = ${literal(probes, 'python')}\n`,
  };
  for (const [path, code] of Object.entries(modules)) publish(path, (aside) => replaceText(aside, heading + code));
  notes.push({ level: 'info', text: `Turbines in ${stem}_zones.py: ${turbines.length}` });
  return { files: [...Object.keys(modules), ...surfaces], notes };
}

/** Each is safe in a path, and its own even where letter case is not heeded. */
function fileStems(turbines: readonly Turbine[]): string[] {
  const stems = turbines.map(({ name }) => name.replace(/[^\p{L}\p{N}._+-]+/gu, '_'));
  const folded = stems.map((stem) => stem.toLowerCase());
  return stems.map((stem, k) => (folded.indexOf(folded[k]) < k ? `${stem}~${k + 1}` : stem));
}
