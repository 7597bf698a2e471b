/** A sweep's curves, and its table of points. */
import { CurveChart } from './curveChart.js';
import type { Named, SweepTable } from './data.js';
import { card, chooser, element, offer, tableRow } from './dom.js';
import { dragAndLift } from './forceNames.js';
import { figure, rangeOf } from './numbers.js';
import type { Panel } from './panel.js';
import { badge } from './summaryPanel.js';

interface Columns {
  readonly all: ReadonlyMap<string, Float64Array>;
  readonly forces?: readonly [string, string];
}

function columnsOf({ variable, points, columns }: SweepTable): Columns {
  const all = new Map(columns.map(({ name, values }) => [name, Float64Array.from(values, (value) => value ?? NaN)]));
  all.set(
    variable,
    Float64Array.from(points, ({ label }) => Number(label)),
  );
  const sizeOf = (name: string): number => rangeOf(all.get(name)?.map(Math.abs) ?? [])[1];
  return { all, forces: dragAndLift([...all.keys()], sizeOf) };
}

/** Lift against drag for the polar, and otherwise against the swept variable. */
export function sweepPanel(isPolar: boolean): Panel {
  const [chart, x, y] = [new CurveChart(), chooser('Across', draw), chooser('Up', draw)];
  let columns: Columns | undefined;
  function draw(): void {
    const chosen = ({ value }: HTMLSelectElement): Named<Float64Array> => ({
      name: value,
      values: columns!.all.get(value)!,
    });
    chart.show(chosen(x), chosen(y));
  }
  return {
    root: card(isPolar ? 'Polar' : 'Sweep', [chart.reset, y, 'against', x], chart.root),
    update({ sweep }) {
      if (!sweep?.columns.length) return false;
      columns = columnsOf(sweep);
      const [names, { forces }] = [[...columns.all.keys()], columns];
      if (isPolar && !forces) return false;
      offer(x, names, isPolar ? forces?.[0] : sweep.variable);
      offer(y, names, forces?.[1] ?? sweep.columns.at(-1)?.name);
      draw();
      return true;
    },
  };
}

export function pointsPanel(): Panel {
  const table = element('table');
  const root = card('Points', [], table);
  root.classList.add('wide');
  return {
    root,
    update({ sweep }) {
      if (!sweep) return false;
      const { all, forces = [] } = columnsOf(sweep);
      const rows = sweep.points.map(({ label, state, page }, k) => [
        page ? Object.assign(element('a', '', label), { href: `./${encodeURIComponent(page)}` }) : label,
        badge(state),
        ...forces.map((name) => figure(all.get(name)?.[k], 6)),
      ]);
      table.replaceChildren(
        tableRow('th', [sweep.variable, 'State', ...forces]),
        ...rows.map((cells) => tableRow('td', cells)),
      );
      return true;
    },
  };
}
