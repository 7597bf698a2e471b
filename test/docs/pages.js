// The manual's pages, and the code in them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../helpers/environment.js';

const fence = /^ *```(\w*)\n([^]*?)^ *```$/gm;

export const pageNames = [
  'README.md',
  ...readdirSync(join(root, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

/** `prose` is all but the `blocks` of code. */
export function readPage(name) {
  const text = readFileSync(join(root, name), 'utf8');
  const blocks = [...text.matchAll(fence)].map(([, language, code]) => ({ language, code }));
  return { blocks, prose: text.replace(fence, '') };
}

export const shellLines = ({ blocks }) =>
  blocks
    .filter(({ language }) => ['sh', 'bash', 'shell', 'console'].includes(language))
    .flatMap(({ code }) => code.replaceAll('\\\n', ' ').split('\n'))
    .map((line) => line.replace(/(^|\s)#.*/, '').trim())
    .filter(Boolean);
