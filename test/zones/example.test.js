// The wind farm example on a coarse mesh, and its page.
import { join } from 'node:path';
import t from 'tap';
import { windRow } from '../../validation/problems/windRow.js';
import { launchBrowser, needsBrowser, openPage } from '../helpers/browser.js';
import { scratch } from '../helpers/environment.js';
import { near } from './support.js';

const directory = scratch(t);
const { last, exported } = windRow(directory, { meshFlags: '--cells-across 2 --growth 1.8', runFlags: '-o 1' });

t.test('the first turbine follows its curve, and the rest stand in its wake', async (t) => {
  near(t, last.T1_power, 696e3, 0.1, 'power');
  for (const n of [2, 3, 4]) t.ok(last[`T${n}_power`] < 0.9 * last.T1_power, String(last[`T${n}_power`]));
  t.match(exported, { length: 5, 1: /^probe1@MHH@70,423974,6151447,0,70,70,/ });
});

t.test('the page shows the farm from above, with each power', needsBrowser, async (t) => {
  const browser = await launchBrowser();
  t.teardown(() => browser.close());
  const { card, faults } = await openPage(browser, join(directory, 'row_report.html'));
  t.match(await card('Flow').innerText(), 'From above, 70 m over the ground');
  t.match(await card('Discs').innerText(), new RegExp(`T2\\s+${Math.round(last.T2_power / 1e3)} kW`));
  t.same(faults, []);
});
