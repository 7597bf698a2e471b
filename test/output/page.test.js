import { writeFileSync } from 'node:fs';
import t from 'tap';
import { ChartRows } from '../../dist/output/page/chartRows.js';
import { unpack } from '../../dist/page/numbers.js';
import { writePage } from '../../dist/output/page/pageFile.js';
import { launchBrowser, needsBrowser, openPage } from '../helpers/browser.js';
import { finalCells, readReport, steady } from '../helpers/cases.js';
import { command } from '../helpers/environment.js';
import { flow, viscous, workspace } from '../run/support.js';

let browser;
const open = async (...given) => openPage((browser ??= await launchBrowser()), ...given);
t.teardown(() => browser?.close());

const hostile = '</script>"<b>';
const plate = { cells: [8, 6, 1], sides: 'ffwfss' };
const report = {
  forces: { FR_1: { name: 'the wall', zone: [3] } },
  monitor: { MR_1: { name: hostile, point: [0.5, 0.5, 0.5], variables: ['p', 'V'] } },
};
const stream = { ...viscous, direction: [1, -0.2, 0], report };
const legend = async (card) =>
  (await card.locator('.u-series .u-value').allTextContents()).map((text) => Number(text.replaceAll(',', '')));
const pixels = (card) => card.locator('canvas').evaluate((canvas) => canvas.toDataURL());

async function drag(page, target, from, to) {
  await target.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await target.boundingBox();
  await page.mouse.move(x + from * width, y + from * height);
  await page.mouse.down();
  await page.mouse.move(x + to * width, y + to * height, { steps: 2 });
  await page.mouse.up();
}

t.test("a finished run's page shows its numbers, and can be worked", needsBrowser, async (t) => {
  const w = await workspace(t, plate);
  await w.solve(flow(40, { ...stream, 'write output': { format: 'none', 'volume variables': ['eddy'] } }), {
    ranks: 2,
  });
  const last = readReport(w.path('case_report.csv')).at(-1);
  const { page, faults, card, settle } = await open(w.path('case_report.html'));
  const near = (found, wanted, what, tolerance = 1e-5) =>
    t.ok(Math.abs(found / wanted - 1) < tolerance, what, { found, wanted });

  t.match(await page.locator('.summary').innerText(), /case\s+completed[^]*40 of 40/i);
  t.match(await card('Warnings').innerText(), /eddy/);
  t.match(await card('Timing').innerText(), /solving/);
  near((await legend(card('Residuals')))[1], last.rho, 'the residual', 0.01);
  near((await legend(card('Forces').nth(1)))[1], last.the_wall_Fy, 'the lift, under a name that had a space');
  await card('Forces').first().getByLabel('Column').selectOption('the_wall_Ffx');
  near((await legend(card('Forces').first()))[1], last.the_wall_Ffx, 'a chosen column');
  near((await legend(card('Monitors')))[1], last[`${hostile}_p`], 'the monitor');
  t.match(await card('Monitors').innerText(), `${hostile}_p`);
  t.match(await card('Settings').innerText(), hostile);
  t.equal(await page.locator('b:empty, b b').count(), 0);

  const plot = card('Residuals').locator('.u-over');
  await drag(page, plot, 0.25, 0.5);
  await plot.hover({ position: { x: 1, y: 20 } });
  await settle();
  t.equal((await legend(card('Residuals')))[0], 11, 'dragging zooms');
  await card('Residuals').getByText('Show all').click();
  await plot.hover({ position: { x: 1, y: 20 } });
  await settle();
  t.equal((await legend(card('Residuals')))[0], 1);

  const picture = card('Flow');
  const cells = await finalCells(w.path('box.h5'), w.directory);
  const mach = await pixels(picture);
  await picture.getByLabel('Variable').selectOption('Pressure (Pa)');
  t.not(await pixels(picture), mach);
  await drag(page, picture.locator('canvas'), 0.5, 0.55);
  await picture.getByText('+', { exact: true }).click();
  await settle();
  await picture.locator('canvas').hover({ position: { x: 700, y: 400 } });
  const [value, x, y] = (await picture.innerText()).match(/(?<== )[-\d.e]+/g).map(Number);
  const under = cells.find(({ centre }) => Math.abs(centre[0] - x) < 1 / 16 && Math.abs(centre[1] - y) < 1 / 12);
  near(value, under.pressure, 'the cell under the pointer');

  t.same(await card('Walls').locator('option').allTextContents(), ['Cp', 'Cf', 'y+']);
  await card('Walls').getByLabel('Variable').selectOption('y+');
  await card('Walls')
    .locator('.u-over')
    .hover({ position: { x: 5, y: 5 } });
  await settle();
  t.match(await card('Walls').innerText(), /x \(m\) = 0\.\d+5, y\+ = \d/);
  await drag(page, card('Walls').locator('.u-over'), 0.2, 0.7);
  await card('Walls').getByText('Show all').click();

  const ground = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  const light = await ground();
  await page.getByText('Light or dark').click();
  t.not(await ground(), light);
  t.same(faults, []);
});

t.test(
  "a running case's page follows it, keeps the reader's choice, and shows how it ended",
  needsBrowser,
  async (t) => {
    const w = await workspace(t, { cells: [6, 5, 4] });
    await w.solve(flow(3, stream));
    const stop = new AbortController();
    const parameters = flow(1e9, { ...stream, restart: true, report: { ...report, frequency: 100 } });
    const running = w.solve(parameters, { signal: stop.signal });
    t.teardown(() => stop.abort());
    while (!w.text('case_report.html').includes('"state":"running"')) await new Promise((done) => setTimeout(done, 50));
    const { page, faults, card } = await open(w.path('case_report.html'));
    await card('Flow')
      .getByText(/Slice at z = 0\.\d+ m/)
      .waitFor();
    await card('Flow').getByLabel('Variable').selectOption('Temperature (K)');
    stop.abort();
    const cycle = (await running).report.at(-1).Cycle;
    await page.locator('[data-state=stopped]').waitFor();
    t.equal((await legend(card('Residuals')))[0], cycle);
    t.equal(await card('Flow').getByLabel('Variable').inputValue(), 'Temperature (K)');
    await card('Residuals')
      .locator('.u-over')
      .hover({ position: { x: 0, y: 20 } });
    await card('Residuals')
      .locator('.u-value')
      .getByText(/^[123]$/)
      .waitFor();

    await w.solve(flow(50, { 'time marching': steady(50, { cfl: 500 }) }));
    await page.reload();
    t.match(await page.locator('.summary').innerText(), /diverged[^]*in cycle \d+: /i);
    t.same(faults, []);
  },
);

t.test('100,000 rows keep their every spike, and a run that has gone silent says so', needsBrowser, async (t) => {
  const w = await workspace(t);
  const rows = new ChartRows([{ name: 'rho', kind: 'residual' }, { name: 'probe_p' }]);
  for (let cycle = 1; cycle <= 1e5; cycle++) rows.add(0, cycle, [1 / cycle, cycle === 95_001 ? 101_400 : 101_325]);
  const data = {
    title: 'long',
    subtitle: '',
    state: 'running',
    updated: Date.now() - 7.2e6,
    heartbeat: 30,
    refreshSeconds: 60,
  };
  writePage(w.path('long.html'), { ...data, progress: { unit: 'Cycle', at: 1e5, last: 2e5 }, history: rows.history() });
  const { page, faults, card } = await open(w.path('long.html'), { colorScheme: 'dark' });
  t.same(await legend(card('Residuals')), [1e5, 1e-5]);
  t.match(await card('Monitors').innerText(), 'Last 10,000 points: mean 101325, spread 75');
  t.match(await page.locator('.alert').innerText(), 'has not written this page for 2 h 0 min');
  t.equal(await page.locator('html').getAttribute('data-theme'), 'dark');
  t.same(faults, []);
});

t.test('rows past the most are thinned evenly, and the newest stay whole', async (t) => {
  const rows = new ChartRows([{ name: 'rho', kind: 'residual' }], 400);
  for (let cycle = 1; cycle <= 1e5; cycle++) rows.add(0, cycle, [1 / cycle]);
  const cycles = unpack(rows.history().cycles);
  const gaps = cycles.slice(1).map((cycle, k) => cycle - cycles[k]);
  t.ok(cycles.length <= 400 && Math.max(...gaps) <= 1e5 / 100, `${cycles.length} rows`);
  t.same([cycles[0], cycles.at(-100), cycles.at(-1)], [1, 1e5 - 99, 1e5]);
});

t.test("a sweep's page has its polar, and leads to each point", needsBrowser, async (t) => {
  const w = await workspace(t, plate);
  const source = `export const parameters = ({ define }) => {
    const given = ${JSON.stringify(flow(5, stream))};
    given.IC_1.V.vector[1] = -define('alpha', 0) / 50;
    return given;
  }`;
  writeFileSync(w.path('case.mjs'), source);
  t.equal(
    command('zcfd_sweep', '-p box -c case -o 1 -d cpu --define alpha=0,4'.split(' '), { cwd: w.directory }).status,
    0,
  );
  const { page, faults, card, settle } = await open(w.path('case_report.html'));
  const [names, , point] = w
    .text('case_sweep.csv')
    .split('\n')
    .map((line) => line.split(','));
  await card('Polar')
    .locator('.u-over')
    .hover({ position: { x: 250, y: 200 } });
  await settle();
  const shown = /the_wall_Fx = (\S+), the_wall_Fy = (\S+)/
    .exec(await card('Polar').innerText())
    .slice(1)
    .map(Number);
  t.same(
    shown,
    ['the_wall_Fx', 'the_wall_Fy'].map((name) => Number(Number(point[names.indexOf(name)]).toPrecision(5))),
  );
  await card('Points').getByRole('link', { name: '4' }).click();
  await card('Flow').waitFor();
  t.match(await page.title(), /alpha.*4 · completed/);
  t.same(faults, []);
});
