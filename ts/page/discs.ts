/** Actuator discs: their marks on the picture, and their table. */
import type { DiscMark } from './data.js';
import { card, element, tableRow } from './dom.js';
import type { Panel } from './panel.js';
import type { Camera } from './raster.js';

/** In one unit for all, so that they can be compared at a glance. */
function formatFor(values: readonly number[], unit: string): (value: number) => string {
  const largest = Math.max(...values.map(Math.abs));
  const [prefix, size] = largest >= 1e7 ? ['M', 1e6] : largest >= 1e4 ? ['k', 1e3] : ['', 1];
  const digits = Math.min(Math.max(3 - Math.floor(Math.log10(largest / size || 1)) - 1, 0), 6);
  return (value) => `${(value / size).toFixed(digits)} ${prefix}${unit}`;
}

/** A label that would cover an earlier one is left out, until the reader zooms in. */
export function drawDiscs(
  context: CanvasRenderingContext2D,
  discs: readonly DiscMark[],
  { x, y, pixel }: Camera,
): void {
  const [{ width, height }, size] = [context.canvas, 12 * devicePixelRatio];
  const watts = formatFor(
    discs.map(({ power }) => power),
    'W',
  );
  const taken: number[][] = [];
  Object.assign(context, { font: `600 ${size}px system-ui, sans-serif`, textAlign: 'center', lineJoin: 'round' });
  for (const { name, power, state, ends } of discs) {
    if (!ends) continue;
    const [x0, y0, x1, y1] = ends.map((at, k) =>
      k % 2 ? height / 2 - (at - y) / pixel : width / 2 + (at - x) / pixel,
    );
    const line = new Path2D(`M ${x0} ${y0} L ${x1} ${y1}`);
    Object.assign(context, { strokeStyle: 'white', lineWidth: size / 3 }).stroke(line);
    Object.assign(context, { strokeStyle: 'black', lineWidth: size / 6 }).stroke(line);
    const texts = [`${name}: ${state || watts(power)}`, state ? name : watts(power)];
    const [across, up] = [(x0 + x1) / 2, Math.min(y0, y1) - size / 3];
    const hasRoom = (text: string): boolean =>
      discs.every(({ ends: other }) => {
        if (!other || other === ends) return true;
        const [gapX, gapY] = [0, 1].map((k) => Math.abs(other[k] + other[k + 2] - ends[k] - ends[k + 2]) / (2 * pixel));
        return gapY > size || gapX > context.measureText(text).width + size / 2;
      });
    const text = texts.find(hasRoom) ?? texts[1];
    const half = context.measureText(text).width / 2;
    if (taken.some(([a, b, reach]) => Math.abs(b - up) < size && Math.abs(a - across) < half + reach)) continue;
    taken.push([across, up, half]);
    Object.assign(context, { strokeStyle: 'white', lineWidth: size / 4, fillStyle: 'black' }).strokeText(
      text,
      across,
      up,
    );
    context.fillText(text, across, up);
  }
}

export function discPanel(): Panel {
  const table = element('table');
  return {
    root: card('Discs', [], element('div', 'scroller', table)),
    update({ picture }) {
      const discs = picture?.discs;
      if (!discs) return false;
      const [watts, newtons] = [
        formatFor(
          discs.map(({ power }) => power),
          'W',
        ),
        formatFor(
          discs.map(({ thrust }) => thrust),
          'N',
        ),
      ];
      const total = (key: 'power' | 'thrust'): number => discs.reduce((sum, disc) => sum + disc[key], 0);
      table.replaceChildren(
        tableRow('th', ['Disc', 'Power', 'Thrust', 'Reference speed']),
        ...discs.map(({ name, power, thrust, speed, state }) =>
          tableRow('td', [
            state ? `${name} (${state})` : name,
            watts(power),
            newtons(thrust),
            `${speed.toFixed(2)} m/s`,
          ]),
        ),
        ...(discs.length > 1 ? [tableRow('td', ['All', watts(total('power')), newtons(total('thrust')), ''])] : []),
      );
      return true;
    },
  };
}
