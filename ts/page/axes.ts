/** The look that all charts share. */
import type uPlot from 'uplot';
import { themeColour } from './dom.js';
import { figure, tickLabels } from './numbers.js';

export const chartHeight = 280;
export const seriesColour = (place: number): string => themeColour(`series-${place % 8}`);

const font = '12px system-ui, sans-serif';

function axis(label?: string, labels: (ticks: number[]) => string[] = tickLabels): uPlot.Axis {
  const line = { stroke: () => themeColour('line'), width: 1 };
  return {
    label,
    font,
    labelFont: font,
    labelSize: 18,
    stroke: () => themeColour('muted'),
    grid: line,
    ticks: line,
    values: (_, ticks) => labels(ticks),
  };
}

export const lowerAxis = (label: string): uPlot.Axis => ({ ...axis(label), size: 32, space: 70 });

/** For values that are plotted as their logarithms. Ticks fall on round numbers, as many as have room. */
export function logarithmicAxis(label: string): uPlot.Axis {
  const splits: uPlot.Axis.Splits = (plot, _, low, high) => {
    const perDecade = plot.width / 70 / (high - low);
    const steps = perDecade > 20 ? [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9] : perDecade > 2.5 ? [1, 2, 5] : [1];
    const decades = Array.from({ length: Math.ceil(high - low) + 1 }, (_, k) => Math.floor(low) + k);
    return decades
      .flatMap((decade) => steps.map((step) => decade + Math.log10(step)))
      .filter((tick) => tick >= low && tick <= high);
  };
  return { ...lowerAxis(label), splits, values: (_, ticks) => ticks.map((tick) => figure(10 ** tick)) };
}

export function sideAxis(label?: string, labels?: (ticks: number[]) => string[]): uPlot.Axis {
  return {
    ...axis(label, labels),
    size: (_, texts) => 24 + 7 * Math.max(3, ...(texts ?? []).map((text) => text.length)),
  };
}

/** With a margin, and never empty. */
export function padded(low: number | null, high: number | null): [number, number] {
  if (low === null || high === null || !(low <= high)) return [0, 1];
  const size = Math.max(-low, high);
  const margin = high - low > 1e-12 * size ? 0.05 * (high - low) : 1e-3 * size || 1;
  return [low - margin, high + margin];
}
