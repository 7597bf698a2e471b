/** A curve that may turn back on itself, as round an aerofoil or along a polar. NaN lifts the pen. */
import uPlot from 'uplot';
import { chartHeight, logarithmicAxis, lowerAxis, padded, seriesColour, sideAxis } from './axes.js';
import type { Named } from './data.js';
import { button, element, onRestyle } from './dom.js';
import { figure, rangeOf } from './numbers.js';

type Values = Named<Float64Array>;
type Window = Record<'x' | 'y', [number, number]>;

const mostDots = 60;
const hint = 'Drag to zoom';

export class CurveChart {
  readonly #host = element('div', 'chart');
  readonly #readout = element('p', 'readout', hint);
  readonly root = element('div', '', this.#host, this.#readout);
  readonly reset = button('Show all', () => this.#zoomTo(undefined));
  #plot?: uPlot;
  #curve?: Readonly<{ x: Values; y: Values; isInverted: boolean }>;
  #zoom?: Window;

  /** With `isLogarithmic`, so is the lower axis. */
  constructor(private readonly isLogarithmic = false) {
    this.reset.hidden = true;
    this.#host.ondblclick = () => this.#zoomTo(undefined);
    onRestyle(this.#host, () => this.#plot?.setSize({ width: this.#host.clientWidth, height: chartHeight }));
  }

  show(x: Values, y: Values, isInverted = false): void {
    const isSame = this.#curve?.x.name === x.name && this.#curve.y.name === y.name;
    this.#curve = { x: this.isLogarithmic ? { ...x, values: x.values.map(Math.log10) } : x, y, isInverted };
    this.#zoomTo(isSame ? this.#zoom : undefined);
  }

  #zoomTo(zoom: Window | undefined): void {
    if (!this.#curve) return;
    const { x, y, isInverted } = this.#curve;
    this.#zoom = zoom;
    this.reset.hidden = !zoom;
    const shown = zoom ?? { x: padded(...rangeOf(x.values)), y: padded(...rangeOf(y.values)) };
    // uPlot draws the axes, about two points that it does not show.
    const options: uPlot.Options = {
      width: this.#host.clientWidth,
      height: chartHeight,
      legend: { show: false },
      scales: { x: { time: false, range: shown.x }, y: { range: shown.y, dir: isInverted ? -1 : 1 } },
      axes: [(this.isLogarithmic ? logarithmicAxis : lowerAxis)(x.name), sideAxis(y.name)],
      cursor: { points: { show: false }, drag: { x: true, y: true, setScale: false } },
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: {
        draw: [(plot) => draw(plot, x.values, y.values)],
        setCursor: [(plot) => this.#point(plot, x, y)],
        setSelect: [(plot) => this.#select(plot)],
      },
    };
    this.#plot?.destroy();
    this.#plot = new uPlot(options, [shown.x, shown.y], this.#host);
  }

  #select(plot: uPlot): void {
    const { left, top, width, height } = plot.select;
    if (Math.min(width, height) < 5) return;
    const span = (scale: string, ...ends: number[]): [number, number] =>
      rangeOf(ends.map((end) => plot.posToVal(end, scale)));
    const zoom = { x: span('x', left, left + width), y: span('y', top, top + height) };
    setTimeout(() => this.#zoomTo(zoom));
  }

  #point(plot: uPlot, x: Values, y: Values): void {
    const { left = -1, top = -1 } = plot.cursor;
    let [nearest, least] = [-1, left < 0 ? 0 : Infinity];
    x.values.forEach((place, k) => {
      const distance = Math.hypot(plot.valToPos(place, 'x') - left, plot.valToPos(y.values[k], 'y') - top);
      if (distance < least) [nearest, least] = [k, distance];
    });
    const place = this.isLogarithmic ? 10 ** x.values[nearest] : x.values[nearest];
    this.#readout.textContent =
      nearest < 0 ? hint : `${x.name} = ${figure(place)}, ${y.name} = ${figure(y.values[nearest])}`;
  }
}

function draw(plot: uPlot, xs: Float64Array, ys: Float64Array): void {
  const { ctx, bbox } = plot;
  const [line, dots, frame] = [new Path2D(), new Path2D(), new Path2D()];
  let isDown = false;
  xs.forEach((place, k) => {
    const [x, y] = [plot.valToPos(place, 'x', true), plot.valToPos(ys[k], 'y', true)];
    if (isDown) line.lineTo(x, y);
    else line.moveTo(x, y);
    isDown = Number.isFinite(x + y);
    if (!isDown || xs.length > mostDots) return;
    dots.moveTo(x, y);
    dots.arc(x, y, 3 * devicePixelRatio, 0, 2 * Math.PI);
  });
  frame.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.save();
  ctx.clip(frame);
  ctx.strokeStyle = ctx.fillStyle = seriesColour(0);
  ctx.lineWidth = 1.5 * devicePixelRatio;
  ctx.lineJoin = 'round';
  ctx.stroke(line);
  ctx.fill(dots);
  ctx.restore();
}
