/** Light or dark: the system's choice, until the reader makes one. */

const root = document.documentElement;

export function followSystemTheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const follow = (): string => (root.dataset.theme = dark.matches ? 'dark' : 'light');
  dark.onchange = follow;
  follow();
}

export function switchTheme(): void {
  root.dataset.theme = root.dataset.theme === 'dark' ? 'light' : 'dark';
}
