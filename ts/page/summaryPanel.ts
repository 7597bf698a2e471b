/** The head of the page: the run's name, state and progress. */
import type { History, PageData } from './data.js';
import { button, element } from './dom.js';
import { count, duration, figure, rangeOf, unpack } from './numbers.js';
import type { Panel } from './panel.js';
import { switchTheme } from './theme.js';

export function badge(state: string): HTMLElement {
  const made = element('span', 'badge', state);
  made.dataset.state = state;
  return made;
}

const tile = (label: string, value: string, ...more: Node[]): HTMLElement =>
  element('div', 'tile', element('span', '', label), element('strong', '', value), ...more);

/** Of the residual that has fallen least from its peak. It says nothing of an unsteady run. */
function residualFall({ columns, steps }: History): HTMLElement[] {
  const residuals = columns.filter(({ kind }) => kind === 'residual').map(({ values }) => unpack(values));
  const [least] = rangeOf(residuals.map((values) => Math.log10(rangeOf(values)[1] / values[values.length - 1])));
  return steps || least === Infinity
    ? []
    : [tile('Least fall of a residual', `${figure(Math.round(10 * least) / 10)} orders`)];
}

function tiles({ progress: { unit, at, last, secondsLeft }, seconds, history, warnings }: PageData): HTMLElement[] {
  return [
    tile(
      unit,
      `${count(at)} of ${count(last)}`,
      Object.assign(element('progress'), { max: Math.max(last, 1), value: at }),
    ),
    ...(seconds === undefined ? [] : [tile('Time taken', duration(seconds))]),
    ...(secondsLeft === undefined ? [] : [tile('To the last cycle', duration(secondsLeft))]),
    ...(history ? residualFall(history) : []),
    ...(warnings ? [tile('Warnings', count(warnings.length))] : []),
  ];
}

export function summaryPanel(): Panel {
  const [names, alert, row] = [element('div'), element('p', 'alert'), element('div', 'tiles')];
  return {
    root: element(
      'div',
      'summary wide',
      element('header', '', names, button('Light or dark', switchTheme)),
      alert,
      row,
    ),
    update(data) {
      const { title, subtitle, state, updated, heartbeat = Infinity, error } = data;
      const silence = (Date.now() - updated) / 1000;
      const isSilent = state === 'running' && silence > 2 * heartbeat;
      document.title = `${title} · ${state}`;
      names.replaceChildren(
        element('h1', '', element('span', '', title), badge(isSilent ? 'silent' : state)),
        element('p', 'readout', `${subtitle} · ${new Date(updated).toLocaleString()}`),
      );
      alert.textContent = isSilent
        ? `The run has not written this page for ${duration(silence)}. It may have been killed, or this may be a copy.`
        : (error ?? '');
      alert.hidden = !alert.textContent;
      row.replaceChildren(...tiles(data));
      return true;
    },
  };
}
