import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import t from 'tap';
import { root } from '../helpers/environment.js';
import { pageNames, readPage } from './pages.js';

/** As GitHub makes them from headings. */
function anchorsOf(page) {
  const names = readPage(page)
    .prose.match(/(?<=^#+ ).*/gm)
    .map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N}_ -]/gu, '')
        .replaceAll(' ', '-'),
    );
  return names.map((name, k) => {
    const earlier = names.slice(0, k).filter((other) => other === name).length;
    return earlier ? `${name}-${earlier}` : name;
  });
}

function linksOf(page) {
  const targets =
    readPage(page)
      .prose.replace(/`[^`\n]*`/g, '')
      .match(/(?<=\]\()[^)\s]+/g) ?? [];
  return targets
    .filter((target) => !/^https?:/.test(target))
    .map((target) => {
      const [file, anchor] = target.split('#');
      return { target, path: file ? join(dirname(page), file) : page, anchor };
    });
}

t.test('every link leads to a file, and to a heading if it names one', async (t) => {
  const leads = ({ path, anchor }) => existsSync(join(root, path)) && (!anchor || anchorsOf(path).includes(anchor));
  for (const page of pageNames)
    t.same(
      linksOf(page).filter((link) => !leads(link)),
      [],
      page,
    );
});

t.test('the README lists every page', async (t) => {
  const linked = ['README.md', ...linksOf('README.md').map(({ path }) => path)];
  t.same(
    pageNames.filter((page) => !linked.includes(page)),
    [],
  );
});

t.test("every path into the project's source exists", async (t) => {
  for (const page of pageNames) {
    const paths = readPage(page).prose.match(
      /(?<=`)(ts|native|python|test|scripts|examples|validation|bench)\/[\w./]+(?=`)/g,
    );
    t.same(
      (paths ?? []).filter((path) => !existsSync(join(root, path))),
      [],
      page,
    );
  }
});
