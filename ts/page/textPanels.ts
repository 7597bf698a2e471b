/** Warnings, notes, timing and settings. */
import type { PageData } from './data.js';
import { card, element } from './dom.js';
import { duration } from './numbers.js';
import type { Panel } from './panel.js';

/** Rebuilt only when its data change, so that a selection or a scroll survives a refresh. */
function textPanel<Part>(
  title: string,
  classes: string[],
  pick: (data: PageData) => Part | undefined,
  build: (part: Part) => Node[],
): Panel {
  const body = element('div', 'text');
  const root = card(title, [], body);
  root.classList.add(...classes);
  let shown = '';
  return {
    root,
    update(data) {
      const part = pick(data);
      if (JSON.stringify(part) !== shown) body.replaceChildren(...(part ? build(part) : []));
      shown = JSON.stringify(part);
      return body.hasChildNodes();
    },
  };
}

const paragraphs = (texts: readonly string[]): Node[] => texts.map((text) => element('p', '', text));

export const warningPanel = (): Panel =>
  textPanel('Warnings', ['wide', 'warning'], ({ warnings }) => warnings, paragraphs);
export const notePanel = (): Panel => textPanel('Notes', [], ({ notes }) => notes, paragraphs);

export const timingPanel = (): Panel =>
  textPanel(
    'Timing',
    [],
    ({ stages }) => stages,
    (stages) => {
      const total = stages.reduce((sum, { values }) => sum + values, 0);
      return stages.map(({ name, values }) =>
        element(
          'div',
          'stage',
          name,
          Object.assign(element('progress'), { max: total || 1, value: values }),
          duration(values),
        ),
      );
    },
  );

function tree(block: object): HTMLElement {
  const isBlock = (value: unknown): value is object =>
    typeof value === 'object' && value !== null && !Array.isArray(value);
  const entries = Object.entries(block).map(([key, value]: [string, unknown]) =>
    isBlock(value)
      ? element('li', '', element('b', '', key), tree(value))
      : element(
          'li',
          '',
          element('span', 'key-name', key),
          typeof value === 'string' ? value : JSON.stringify(value).replaceAll(',', ', '),
        ),
  );
  return element('ul', 'tree', ...entries);
}

export const settingsPanel = (): Panel =>
  textPanel(
    'Settings',
    ['wide', 'settings'],
    ({ settings }) => settings,
    (settings) => [tree(JSON.parse(settings) as object)],
  );
