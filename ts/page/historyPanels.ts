/** The charts of the report's rows. */
import type { ChartColumn, History, Named } from './data.js';
import { card, chooser, element, offer } from './dom.js';
import { dragAndLift } from './forceNames.js';
import { LineChart } from './lineChart.js';
import { count, figure, rangeOf, unpack } from './numbers.js';
import type { Panel } from './panel.js';

type Values = Named<Float64Array>;

/** Every row against the cycle, or each time step's last row against the step. */
function linesOf({ cycles, steps }: History, columns: readonly ChartColumn[], bySteps: boolean): [Values, Values[]] {
  const lines = columns.map(({ name, values }) => ({ name, values: unpack(values) }));
  if (!steps || !bySteps) return [{ name: 'Cycle', values: unpack(cycles) }, lines];
  const step = unpack(steps);
  const ends = ({ name, values }: Values): Values => ({
    name,
    values: values.filter((_, row) => step[row] !== step[row + 1]),
  });
  return [ends({ name: 'Time step', values: step }), lines.map(ends)];
}

export function residualPanel(): Panel {
  const chart = new LineChart(true);
  return {
    root: card('Residuals', [chart.reset], chart.root),
    update({ history }) {
      const columns = history?.columns.filter(({ kind }) => kind === 'residual') ?? [];
      if (history) chart.show(...linesOf(history, columns, false));
      return columns.length > 0;
    },
  };
}

function describeTail({ values }: Values): string {
  const tail = values.subarray(Math.floor(0.9 * values.length));
  const [[low, high], mean] = [rangeOf(tail), tail.reduce((sum, value) => sum + value, 0) / tail.length];
  return tail.length < 2
    ? ''
    : `Last ${count(tail.length)} points: mean ${figure(mean, 6)}, spread ${figure(high - low, 2)}`;
}

/** One column at a time, since they differ too much in size to share an axis. */
function columnPanel(
  title: string,
  kind: ChartColumn['kind'],
  usual: (columns: readonly ChartColumn[]) => string | undefined,
): Panel {
  const [chart, tail] = [new LineChart(false), element('p', 'readout')];
  const [column, along] = [chooser('Column', draw), chooser('Against', draw)];
  offer(along, ['By time step', 'By cycle']);
  let history: History | undefined;
  function draw(): void {
    if (!history) return;
    const [places, lines] = linesOf(
      history,
      history.columns.filter(({ name }) => name === column.value),
      along.selectedIndex === 0,
    );
    chart.show(places, lines);
    tail.textContent = describeTail(lines[0]);
  }
  return {
    root: card(title, [chart.reset, along, column], chart.root, tail),
    update(data) {
      history = data.history;
      const columns = history?.columns.filter((each) => each.kind === kind) ?? [];
      if (columns.length === 0) return false;
      along.hidden = !history?.steps;
      offer(
        column,
        columns.map(({ name }) => name),
        usual(columns),
      );
      draw();
      return true;
    },
  };
}

export function forcePanel(which: 0 | 1): Panel {
  return columnPanel('Forces', 'force', (columns) => {
    const sizeOf = (name: string): number =>
      Math.abs(unpack(columns.find((column) => column.name === name)!.values).at(-1) ?? 0);
    return dragAndLift(
      columns.map(({ name }) => name),
      sizeOf,
    )?.[which];
  });
}

export const monitorPanel = (): Panel => columnPanel('Monitors', 'monitor', () => undefined);
