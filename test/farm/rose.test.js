import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { surveySite } from '../../dist/farm/rose/site.js';
import { createProfile } from '../../dist/index.js';
import { folderWith, near } from '../config/support.js';
import { dictionary, readReport, writeBox } from '../helpers/cases.js';
import { command } from '../helpers/environment.js';
import { within } from '../helpers/turbulent.js';
import { python } from '../run/support.js';
import { curvesCsv, readRows, trbx } from './support.js';

const wind = (cycles, more) =>
  dictionary({
    scheme: { order: 'first', precondition: true },
    stream: { V: [3, 4, 0] },
    'time marching': { scheme: { name: 'implicit euler' }, cycles },
    ...more,
  });

async function site(t, files, sides = 'ffffsf') {
  const directory = folderWith(t, { 'xy.txt': '"A 1" 80 80\nB 200 80', 'type.trbx': trbx(), ...files });
  await writeBox(join(directory, 'box.h5'), { cells: [14, 8, 5], size: [280, 160, 100], sides });
  return directory;
}

t.test('a pair of turbines, along the wind from both ends', async (t) => {
  const cwd = await site(t, {
    'case.py': python(wind(3), "parameters['initial'] = {'func': lambda **state: {}}"),
    'curves.csv': curvesCsv,
    'rose.txt': '270 8 100',
  });
  const flags =
    '-p box -c case -o 1 -d cpu --layout xy.txt --turbine curves.csv --diameter 40 --hub-height 50 --rose rose.txt';
  const farm = () => command('zcfd_farm', `${flags} --settle 0.001`.split(' '), { cwd });
  const path = (name) => join(cwd, name);
  t.match(farm(), { status: 0, stdout: /Warning: 1 unconverged of 1 wind/ });
  t.equal(readRows(path('case_farm.csv'))[0].state, '1 unconverged of 1 wind');

  writeFileSync(path('rose.txt'), '270 8 75\n90 8 25');
  writeFileSync(path('case.py'), readFileSync(path('case.py'), 'utf8').replace('"cycles":3', '"cycles":100'));
  t.match(farm(), { status: 0, stdout: /written at cycle 3/ });
  const [first, second, third, fourth] = readRows(path('case_farm_sectors.csv'));
  t.has(first, { direction_deg: 270, turbine: 'A 1', state: 'converged', wake_loss_percent: 0 });
  within(t, first.power_kW, 180, 1e-6, 'the leader follows its curve');
  t.ok(second.wind_m_s < 0.95 * 8 && second.wind_m_s > 4, "a wake, which is no deeper than momentum theory's");
  within(t, second.power_kW, 20 + 40 * (second.wind_m_s - 4), 1e-4, 'the second is on the curve too');
  within(t, third.power_kW, second.power_kW, 2e-3, 'the opposite wind is the mirror image');
  within(
    t,
    fourth.disc_power_kW,
    readReport(path('case_farm/90deg_8ms/case_report.csv')).at(-1).B_power / 1e3,
    1e-5,
    'as reported',
  );
  const [a, , whole] = readRows(path('case_farm.csv'));
  within(t, a.energy_MWh, 8.766 * (0.75 * 180 + 0.25 * third.power_kW), 1e-5, 'annual energy');
  within(t, whole.wake_loss_percent, 50 * (1 - second.power_kW / 180), 2e-3, "the farm's loss");

  // A file stands where a new sector's folder should be.
  writeFileSync(path('rose.txt'), '270 8 50\n90 8 25\n90 9 25');
  writeFileSync(path('case_farm/90deg_9ms'), '');
  t.match(farm(), {
    status: 1,
    stdout: /4 already finished[^]*1 failed of 3 winds/,
    stderr: /90° at 9 m\/s: cannot write/,
  });
  t.has(readRows(path('case_farm.csv'))[0], { energy_MWh: '', state: '1 failed of 3 winds' });
});

async function survey(t, parameters, { sides, files, direction = 90, prepare } = {}) {
  const directory = await site(t, { 'case.json': JSON.stringify(parameters), ...files }, sides);
  prepare?.(directory);
  const options = { turbineFiles: [['xy.txt', 'type.trbx']] };
  const found = await surveySite(options, { mesh: 'box', parameters: 'case' }, { directory }, [direction], () => {});
  const plan = found.plan({ direction, speed: 10 }, false);
  return { ...plan, parameters: JSON.parse(plan.text), directory };
}

t.test('each kind of wind is turned, and scaled to its speed at the hub', async (t) => {
  const abl = { 'roughness length': 0.05, 'friction velocity': 0.3 };
  const forest = { type: 'porous', zone: [0], c2: 0.1 };
  const layer = await survey(
    t,
    wind(1, { stream: { V: { vector: [0, 1, 0], mach: 0.02 }, profile: { abl } }, FZ_1: forest }),
  );
  const { IC_1, FZ_1, FZ_3 } = layer.parameters;
  near(t, (IC_1.profile.abl['friction velocity'] / 0.41) * Math.log(1001), 10, 'the log law');
  t.ok(IC_1.V.vector[0] < 0 && IC_1.V.vector[1] === 0, 'from the east');
  t.same([FZ_1, FZ_3.normal, FZ_3['reference point']], [forest, [1, 0, 0], [240, 80, 50]]);
  t.notOk(existsSync(layer.folder), 'planning writes nothing');

  const prepare = (folder) =>
    createProfile({ name: join(folder, 'p'), hubHeight: 50, hubSpeed: 4, direction: 200, z0: 0.1 });
  const field = await survey(
    t,
    wind(1, { BC_1: { ref: 9, type: 'farfield', condition: 'IC_1', profile: { field: 'p.vtp' } } }),
    {
      prepare,
    },
  );
  const { points, pointArrays } = field.profiles.get(field.parameters.BC_1.profile.field);
  const hub = points.indexOf(50) - 2;
  near(t, pointArrays.get('Velocity').values.subarray(hub, hub + 3), [-10, 0, 0], 'a file');

  await t.resolves(survey(t, wind(1), { sides: 'ffssss' }));
  await t.rejects(survey(t, wind(1), { sides: 'ffssss', direction: 80 }), /80° cannot blow through this symmetry/);
  await t.rejects(survey(t, wind(1), { files: { 'xy.txt': 'A 900 0' } }), /no ground at \(900, 0\)/);
});
