/** What a rose has come to: a table of its turbines, and one of each turbine in each wind. */
import type { Field } from '../../formats/csv.js';
import { hoursInYear, type RoseSector } from '../../formats/turbines/windRose.js';
import { columnStem, type Turbine } from '../turbines.js';
import type { Wind } from './baseWind.js';
import { hasNumbers, type SectorRun, type SectorState, sectorStates } from './sectorRun.js';
import { type Exposure, exposureOf, sumOf, wakeLoss, type Yield, yieldOf } from './yields.js';

/** A wind of the rose, solved with the turbines on, and from that direction with them off. */
export interface Trial extends Wind {
  readonly run: SectorRun;
  readonly free: { readonly run: SectorRun; readonly speed: number };
}

export interface Sector extends RoseSector {
  /** By rising speed. */
  readonly trials: readonly Trial[];
}

/** A number that is not known is NaN. */
export type Table = readonly Readonly<Record<string, Field>>[];

export interface FarmTables {
  /** Over the year. The last row is the whole farm. */
  readonly turbines: Table;
  /** A row for each turbine in each wind. */
  readonly sectors: Table;
  /** A row for the whole farm in each wind. */
  readonly winds: Table;
}

const worstOf = (states: readonly SectorState[]): SectorState =>
  sectorStates.findLast((each) => states.includes(each))!;
const stateOf = ({ run, free }: Trial): SectorState => worstOf([run.state, free.run.state]);
const rounded = (value: number, places: number): number => Number(value.toFixed(places)) + 0;
const unknown: Yield = { net: NaN, gross: NaN };

const powerColumns = (each: Yield): Record<string, number> => ({
  power_kW: rounded(each.net / 1e3, 3),
  gross_power_kW: rounded(each.gross / 1e3, 3),
  wake_loss_percent: rounded(100 * wakeLoss(each), 3),
});

export function tabulate(turbines: readonly Turbine[], sectors: readonly Sector[]): FarmTables {
  const column = ({ row }: SectorRun, ending: string): number[] =>
    turbines.map(({ name }) => Number(row?.[`${columnStem(name)}_${ending}`]));
  const exposure = (trial: Trial): Exposure => {
    const free = column(trial.free.run, 'uref').map((speed) => speed / trial.free.speed);
    return exposureOf(turbines, trial, free, column(trial.run, 'uref'));
  };
  const yieldsIn = ({ speed }: Pick<Sector, 'speed'>, trials: readonly Trial[]): Yield[] => {
    if (!trials.map(stateOf).every(hasNumbers)) return turbines.map(() => unknown);
    const exposures = trials.map(exposure);
    return turbines.map(({ type }, k) => yieldOf(type.power!, k, { speed }, exposures));
  };

  const winds = sectors.flatMap(({ trials, frequency, speed }) =>
    trials.map((trial) => ({
      trial,
      yields: yieldsIn(trial, [trial]),
      lead: {
        direction_deg: trial.direction,
        speed_m_s: rounded(trial.speed, 6),
        frequency_percent: typeof speed === 'number' ? rounded(100 * frequency, 6) : NaN,
        state: stateOf(trial),
        cycles: Number(trial.run.row?.Cycle),
      },
    })),
  );
  const yields = sectors.map((sector) => yieldsIn(sector, sector.trials));
  const frequencies = sectors.map(({ frequency }) => frequency);
  const yearly = turbines.map((_, k) =>
    sumOf(
      yields.map((each) => each[k]),
      frequencies,
    ),
  );
  const state = describeStates(winds.map(({ lead }) => lead.state));
  const yearRow = (turbine: string, [easting, northing]: readonly number[], each: Yield): Table[number] => ({
    turbine,
    easting_m: easting,
    northing_m: northing,
    ...powerColumns(each),
    energy_MWh: rounded((hoursInYear * each.net) / 1e6, 3),
    gross_energy_MWh: rounded((hoursInYear * each.gross) / 1e6, 3),
    state,
  });
  return {
    turbines: [
      ...turbines.map(({ name, hub }, k) => yearRow(name, hub, yearly[k])),
      yearRow('whole farm', [NaN, NaN], sumOf(yearly)),
    ],
    winds: winds.map(({ lead, yields }) => ({ ...lead, ...powerColumns(sumOf(yields)) })),
    sectors: winds.flatMap(({ trial, lead, yields }) => {
      const [{ free, waked }, reported] = [exposure(trial), column(trial.run, 'power')];
      return turbines.map(({ name }, k) => ({
        ...lead,
        turbine: name,
        wind_m_s: rounded(waked[k] * trial.speed, 4),
        free_wind_m_s: rounded(free[k] * trial.speed, 4),
        ...powerColumns(yields[k]),
        disc_power_kW: rounded(reported[k] / 1e3, 3),
      }));
    }),
  };
}

function describeStates(states: readonly SectorState[]): string {
  const counts = sectorStates.slice(1).map((state) => [states.filter((each) => each === state).length, state] as const);
  const faults = counts.filter(([count]) => count > 0).map(([count, state]) => `${count} ${state}`);
  return faults.length > 0
    ? `${faults.join(' and ')} of ${states.length} wind${states.length > 1 ? 's' : ''}`
    : 'converged';
}
