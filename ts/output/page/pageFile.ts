/** A report page: its data, its script and its style in one file, which needs nothing else. */
import { readFileSync } from 'node:fs';
import type { Packed, PageData } from '../../page/data.js';
import { bytesIn } from '../../support/arrays.js';
import { replaceText } from '../../support/files.js';
import { packagePath } from '../../support/installation.js';

let bundle: Record<'script' | 'style', string> | undefined;

export function pack(values: ArrayLike<number>, near = 0): Packed {
  const base = Number.isFinite(near) ? near : 0;
  const singles = new Float32Array(values.length);
  for (let k = 0; k < singles.length; k++) singles[k] = values[k] - base;
  return { base, data: Buffer.from(bytesIn(singles)).toString('base64') };
}

export function writePage(path: string, data: PageData): void {
  const read = (ending: string): string => readFileSync(packagePath(`dist/reportPage.${ending}`), 'utf8');
  bundle ??= { script: read('js'), style: read('css') };
  const lines = [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<title>zcfd-ts report</title>',
    '<link rel="icon" href="data:,">',
    `<style>${bundle.style}</style>`,
    '<body><noscript>This report needs JavaScript.</noscript>',
    // Without `<`, no name can end the element.
    `<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`,
    `<script>${bundle.script}</script>`,
    '</body></html>\n',
  ];
  replaceText(path, lines.join('\n'));
}
