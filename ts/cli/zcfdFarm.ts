/** `zcfd_farm`: solves a wind farm in each wind of a rose, and tabulates its power, wake loss and annual energy. */
import { expandList } from '../config/sweptValues.js';
import { type FarmResult, runFarm, usualSpeeds } from '../farm/rose/farmRun.js';
import type { Table } from '../farm/rose/tables.js';
import type { TurbineFiles } from '../farm/turbines.js';
import { InputError } from '../support/errors.js';
import { keepLast } from './caseOptions.js';
import { awaitsPreLaunch, followParent, runAfterPreLaunch } from './cluster/preLaunch.js';
import { runCommand } from './command.js';
import { text } from './flagKinds.js';
import { sharedOptions } from './runFlags.js';
import { readSweepOptions, refuseJob, runSeries } from './series.js';
import { textTable } from './textTable.js';

const texts = { type: 'string', array: true, nargs: 1 } as const;
const perLayout = ['layout', 'turbine', 'diameter', 'hub-height'] as const;

const farmOptions = {
  layout: {
    ...texts,
    demandOption: true,
    describe: "The turbines' names, eastings and northings. Repeat it for each make",
  },
  turbine: {
    ...texts,
    demandOption: true,
    describe: 'A TRBX file, or a table of wind speed, power and thrust coefficient',
  },
  diameter: { ...texts, describe: "The rotor's diameter in m, which a table of curves lacks" },
  'hub-height': { ...texts, describe: 'In m above the ground; the same' },
  rose: {
    ...text,
    demandOption: true,
    describe: 'A table of direction, speed and frequency, or of direction, A, k and frequency',
  },
  height: { ...text, describe: "In m above the ground, where the rose's speeds hold; by default the hub height" },
  speeds: {
    ...text,
    describe: `Where each direction of a Weibull rose is solved; by default ${usualSpeeds.join(',')} m/s`,
  },
  settle: {
    ...text,
    describe: "End each run when powers vary by less than this share, in place of the case's 'convergence'",
  },
  model: { ...text, describe: 'simple (the default) or induction' },
  'reference-offset': { ...text, describe: 'How many diameters upwind a turbine measures its wind; by default 1' },
} as const;

followParent();
await runCommand('zcfd_farm', async (parser) => {
  const flags = await parser
    .usage(
      '$0 -p <mesh> -c <case> --layout <file> --turbine <file> --rose <file>\n\n' +
        "Solve a wind farm in each wind of a rose, and tabulate each turbine's power, wake loss and annual energy.",
    )
    .options({ ...sharedOptions, ...farmOptions })
    .group(Object.keys(farmOptions), 'The farm:')
    .middleware(keepLast('define', 'hubHeight', ...perLayout), true)
    .example(
      '$0 -p site -c wind --layout farm.txt --turbine v80.trbx --rose rose.csv --settle 0.005',
      'Results in wind_farm.csv',
    )
    .parse();
  const run = readSweepOptions(flags);
  const turbineFiles = pairFiles(flags);
  const refuseSpeeds = (message: string): never => {
    throw new InputError({ where: '--speeds', message, remedy: 'Write 4:16:3 for start:stop:step, or 6,9,12.' });
  };
  const speeds = flags.speeds === undefined ? undefined : (expandList(flags.speeds, refuseSpeeds) as number[]);
  const [height, settle, referenceOffset] = (['height', 'settle', 'reference-offset'] as const).map((name) =>
    numberOf(name, flags[name]),
  );
  refuseJob('a wind rose', 'run one case for each wind');
  if (awaitsPreLaunch()) return runAfterPreLaunch();

  return runSeries(async (screen, signal) => {
    const { rose, model } = flags;
    const result = await runFarm(
      { run: { ...run, signal }, turbineFiles, rose, speeds, height, settle, model, referenceOffset },
      screen,
    );
    screen.say(summarise(result));
    return result;
  });
});

function numberOf(flag: string, given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  if (given.trim() !== '' && Number(given) >= 0) return Number(given);
  throw new InputError({
    where: `--${flag}`,
    message: `'${given}' will not do`,
    remedy: 'Give a plain number from 0.',
  });
}

/** A flag that is given once serves every layout. */
function pairFiles(flags: Partial<Record<(typeof perLayout)[number], string[]>>): TurbineFiles {
  const layouts = flags.layout!;
  for (const name of perLayout.filter((each) => ![0, 1, layouts.length].includes(flags[each]?.length ?? 0))) {
    const message = `it is given ${flags[name]!.length} times, and --layout ${layouts.length}`;
    throw new InputError({ where: `--${name}`, message, remedy: 'Give it once, or once for each layout.' });
  }
  return layouts.map((layout, k) => {
    const [, curves, diameter, hubHeight] = perLayout.map((name) => flags[name]?.[k] ?? flags[name]?.[0]);
    const width = numberOf('diameter', diameter);
    return [layout, { curves, 'outer radius': width && width / 2, 'hub height': numberOf('hub-height', hubHeight) }];
  });
}

function summarise({ tables, files, interrupted }: FarmResult): string[] {
  const ending = interrupted ? ['The rose was stopped. The same command goes on from here'] : [];
  if (!tables) return ending;
  const show = (table: Table, columns: Record<string, string>): string =>
    textTable(
      Object.values(columns),
      table.map((row) => Object.keys(columns).map((key) => shown(key, row[key]))),
    );
  const powers = { power_kW: 'Power (kW)', wake_loss_percent: 'Wake loss (%)' };
  const { state } = tables.turbines[0];
  return [
    '',
    show(tables.winds, {
      direction_deg: 'From (°)',
      speed_m_s: 'Speed (m/s)',
      state: 'State',
      cycles: 'Cycles',
      ...powers,
    }),
    '',
    show(tables.turbines, {
      turbine: 'Turbine',
      ...powers,
      power_kW: 'Mean power (kW)',
      energy_MWh: 'Energy (MWh a year)',
    }),
    ...(state === 'converged'
      ? []
      : [
          `Warning: ${state}, so the year's figures are ${Number.isNaN(tables.turbines[0].energy_MWh) ? 'not known' : 'in doubt'}`,
        ]),
    `Tables: ${files.join(' and ')}`,
    ...ending,
  ];
}

function shown(column: string, value: string | number): string | number {
  if (Number.isNaN(value)) return '-';
  return typeof value === 'number' && /kW|MWh|loss/.test(column) ? Number(value.toFixed(1)) : value;
}
