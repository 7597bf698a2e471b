/** Values against a count that only grows. Dragging zooms, and a double click shows everything. */
import uPlot from 'uplot';
import { chartHeight, lowerAxis, padded, seriesColour, sideAxis } from './axes.js';
import type { Named } from './data.js';
import { button, element, onRestyle } from './dom.js';
import { count, figure } from './numbers.js';

export class LineChart {
  readonly root = element('div', 'chart');
  readonly reset = button('Show all', () => this.#zoomTo(undefined));
  #plot?: uPlot;
  #shape = '';
  #zoom?: { min: number; max: number };

  constructor(private readonly isLogarithmic: boolean) {
    this.reset.hidden = true;
    this.root.ondblclick = () => this.#zoomTo(undefined);
    onRestyle(this.root, () => this.#plot?.setSize({ width: this.root.clientWidth, height: chartHeight }));
  }

  show(along: Named<Float64Array>, lines: readonly Named<Float64Array>[]): void {
    const shape = JSON.stringify([along.name, ...lines.map(({ name }) => name)]);
    if (shape !== this.#shape) {
      if (this.#plot?.series[0].label !== along.name) this.#zoom = undefined;
      this.#plot?.destroy();
      this.#plot = new uPlot(this.#options(along.name, lines), [], this.root);
      this.#shape = shape;
    }
    // Powers of ten are plotted as their exponents, so that a zoom may end anywhere.
    const plotted = (value: number): number | null => {
      const height = this.isLogarithmic ? Math.log10(value) : value;
      return Number.isFinite(height) ? height : null;
    };
    this.#plot?.setData([along.values, ...lines.map(({ values }) => Array.from(values, plotted))], false);
    this.#plot?.setLegend({});
    this.#zoomTo(this.#zoom);
  }

  #zoomTo(zoom: { min: number; max: number } | undefined): void {
    this.#zoom = zoom;
    this.reset.hidden = !zoom;
    const places = this.#plot?.data[0] ?? [];
    this.#plot?.setScale('x', zoom ?? { min: places[0], max: Math.max(places[places.length - 1], places[0] + 1) });
  }

  #options(along: string, lines: readonly Named<unknown>[]): uPlot.Options {
    const real = (height: number): number => (this.isLogarithmic ? 10 ** height : height);
    // Away from the pointer, the legend gives the latest values.
    const readout =
      (write: (value: number) => string): uPlot.Series.Value =>
      (plot, value, series, row) => {
        const shown = row === null || row === undefined ? plot.data[series]?.at(-1) : value;
        return shown === null || shown === undefined ? '–' : write(shown);
      };
    const powers = (ticks: number[]): string[] =>
      ticks.map((tick) => Number(real(tick).toPrecision(2)).toExponential().replace('+', ''));
    const select = (plot: uPlot): void => {
      const { left, width } = plot.select;
      if (width < 5) return;
      this.#zoomTo({ min: plot.posToVal(left, 'x'), max: plot.posToVal(left + width, 'x') });
      plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    };
    return {
      width: this.root.clientWidth,
      height: chartHeight,
      scales: { x: { time: false }, y: { range: (_, low, high) => padded(low, high) } },
      axes: [
        { ...lowerAxis(along), values: (_, ticks) => ticks.map((tick) => (Number.isInteger(tick) ? count(tick) : '')) },
        this.isLogarithmic
          ? { ...sideAxis(undefined, powers), incrs: [0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 50, 100] }
          : sideAxis(),
      ],
      cursor: { y: false, drag: { setScale: false } },
      hooks: { setSelect: [select] },
      series: [
        { label: along, value: readout(count) },
        ...lines.map(({ name }, place) => ({
          label: name,
          stroke: () => seriesColour(place),
          width: 1.5,
          points: { size: 4, space: 24 },
          value: readout((height) => figure(real(height), this.isLogarithmic ? 3 : 6)),
        })),
      ],
    };
  }
}
