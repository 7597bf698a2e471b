/** Builds the page's elements. Strings become text, never markup. */

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(label: string, onClick: () => void): HTMLButtonElement {
  return Object.assign(element('button', '', label), { onclick: onClick });
}

export function card(title: string, controls: Child[], ...body: Child[]): HTMLElement {
  const made = element(
    'section',
    'card',
    element('header', '', element('h2', '', title), element('div', 'controls', ...controls)),
    ...body,
  );
  made.setAttribute('aria-label', title);
  return made;
}

export function tableRow(tag: 'th' | 'td', cells: readonly Child[]): HTMLElement {
  return element('tr', '', ...cells.map((cell) => element(tag, '', cell)));
}

export function chooser(label: string, onChange: () => void): HTMLSelectElement {
  const made = Object.assign(element('select'), { onchange: onChange });
  made.setAttribute('aria-label', label);
  return made;
}

/** Keeps the reader's choice while it is on offer. */
export function offer(select: HTMLSelectElement, names: readonly string[], usual = names[0]): void {
  const chosen = names.includes(select.value) ? select.value : usual;
  if (names.length === select.length && names.every((name, k) => select.options[k].value === name)) return;
  select.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
}

export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** Calls back when the element's width or the theme changes. */
export function onRestyle(host: HTMLElement, redraw: () => void): void {
  let width = 0;
  new ResizeObserver(() => {
    if (host.clientWidth === width) return;
    width = host.clientWidth;
    requestAnimationFrame(redraw);
  }).observe(host);
  new MutationObserver(redraw).observe(document.documentElement, { attributeFilter: ['data-theme'] });
}
