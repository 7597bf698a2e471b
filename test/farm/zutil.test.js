import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { readSurface } from '../../dist/formats/surfaceFile.js';
import { createFarmInput, createProfile } from '../../dist/index.js';
import { folderWith, near } from '../config/support.js';
import { dictionary, readReport, steady, writeBox } from '../helpers/cases.js';
import { root } from '../helpers/environment.js';
import { run } from '../helpers/solver.js';
import { within } from '../helpers/turbulent.js';
import { python } from '../run/support.js';
import { readRows, trbx } from './support.js';

const [east, north] = [500000, 9999000];
/** It rises by a tenth towards the east. */
const slope = `ply\nformat ascii 1.0\nelement vertex 3\nproperty double x\nproperty double y\nproperty double z
element face 1\nproperty list uchar int vertex_indices\nend_header
${east - 100} ${north - 100} 0\n${east + 900} ${north - 100} 100\n${east - 100} ${north + 900} 0\n3 0 1 2\n`;

function inPython(cwd, code) {
  const env = { ...process.env, PYTHONPATH: join(root, 'python') };
  return spawnSync('python3', ['-B', '-c', `import json, zutil\nimport zutil.farm as farm\n${code}`], {
    cwd,
    env,
    encoding: 'utf8',
  });
}

t.test('zones, probes and surfaces from a Python shell', async (t) => {
  const folder = folderWith(t, {
    'a.txt': `Mølle/1 ${east + 0.125} ${north + 0.0625}\n`,
    'b.txt': `B ${east + 200} ${north}\n`,
    'type.trbx': trbx(),
    'slope.ply': slope,
  });
  const { stdout, stderr } = inPython(
    folder,
    `farm.create_trbx_zcfd_input('wf', 270, 8, 'slope.ply', turbine_files=[['a.txt', 'type.trbx'], ('b.txt', 'type.trbx')])
blades = {'name': 'T001', 'hub height': 70.0, 'outer radius': 40.0, 'auto yaw': True, 'airfoil cl': [[0, 0.4]], 'blade chord': [[0, 0.1]]}
farm.create_trbx_zcfd_input('bet', model='blade element theory', turbine_files=[['b.txt', blades]])
parameters = {'FZ_1': 'a forest'}
zones = zutil.get_zone_info('wf_zones')
parameters = {}
print(json.dumps([zones.turb_zone, zutil.get_zone_info('wf_probes').turb_probe, zutil.get_zone_info('bet_zones').turb_zone]))
farm.create_trbx_zcfd_input('bad', turbine_files=[['a.txt', 'type.trbx'], ['a.txt', 'type.trbx']])`,
  );
  const [{ FZ_1, FZ_2 }, { report }, bet] = JSON.parse(stdout.trim().split('\n').at(-1));
  t.match(FZ_1, {
    type: 'disc',
    name: 'Mølle/1',
    model: 'induction',
    def: './turbine_vtp/Mølle_1-270.0.vtp',
    'update frequency': 50,
  });
  near(
    t,
    [FZ_1.centre, FZ_2.centre],
    [
      [east + 0.125, north + 0.0625, 60.0125],
      [east + 200, north, 80],
    ],
    'hubs over the slope',
  );
  near(
    t,
    [FZ_2.normal, FZ_2['reference point']],
    [
      [-1, 0, 0],
      [east + 160, north, 80],
    ],
    'facing the west',
  );
  t.same(report.monitor.MR_2, { name: 'probe2@MHH@50', point: FZ_2.centre, variables: ['V', 'ti'] });
  t.match(bet.FZ_1, {
    name: 'B',
    centre: [east + 200, north, 70],
    normal: [0, 1, 0],
    'auto yaw': true,
    'airfoil cl': [[0, 0.4]],
  });
  const { points } = readSurface(join(folder, FZ_1.def));
  const places = Array.from({ length: 256 }, (_, k) => FZ_1.centre.map((part, axis) => points[3 * k + axis] - part));
  t.ok(
    places.every(([x, y, z]) => Math.abs(x) === 50 && Math.abs(Math.hypot(y, z) - 20) < 1e-8),
    'a tube 2.5 D long',
  );
  t.match(stdout, /Warning: the case already has FZ_1/);
  t.match(stderr, /ValueError: a.txt: Mølle\/1: an earlier layout has this name/);
  t.notOk(readdirSync(folder).some((name) => name.startsWith('bad')));
});

t.test('turbines that cannot stand where they are put', async (t) => {
  const folder = folderWith(t, { 'a.txt': 'A 0 0\nB 0.56 0\n', 'type.trbx': trbx(), 'slope.ply': slope });
  const given = { caseName: join(folder, 'wf'), inputFolder: folder, turbineFiles: [['a.txt', 'type.trbx']] };
  t.throws(() => createFarmInput(given), /B: its hub is 0.56 m from that of A/);
  t.throws(
    () => createFarmInput({ ...given, terrainFile: 'slope.ply' }),
    /has no ground at \(0, 0\), nor under 1 more/,
  );
  t.throws(() => createFarmInput({ ...given, model: 'blade element theory' }), /dictionary of the blades/);
  t.throws(() => createFarmInput({ ...given, turbineFiles: ['a.txt', 'type.trbx'] }), /not a list of pairs/);
});

t.test('the profile follows the log law', async (t) => {
  const given = {
    name: join(folderWith(t, {}), 'p'),
    hubHeight: 100,
    hubSpeed: 9,
    direction: 180,
    z0: 0.1,
    minTi: 0.1,
  };
  const { points, pointArrays } = readSurface(createProfile(given).files[0]);
  const at = (height, name, part = 0) => {
    const { values, components } = pointArrays.get(name);
    return values[components * Math.floor(points.findIndex((z) => z >= height) / 3) + part];
  };
  const friction = (0.41 * 9) / Math.log(1000);
  within(t, at(100, 'Velocity', 1), 9, 1e-12, 'northwards at the hub');
  within(t, at(10, 'Velocity', 1), 6, 2e-3, 'two thirds of it a decade lower');
  const [k, epsilon] = [friction ** 2 / Math.sqrt(0.03), friction ** 3 / (0.41 * 100.1)];
  within(t, at(100, 'TI'), Math.sqrt((2 * k) / 3) / 9, 1e-12, 'intensity');
  within(t, at(100, 'EddyViscosity'), (1.225 * 0.03 * k * k) / epsilon / 1.789e-5, 1e-12, 'eddy viscosity');
  t.equal(at(5000, 'TI'), 0.1);
  t.throws(() => createProfile({ ...given, minTi: 5 }), /min_ti/);
});

t.test("the guide's lines, in a case that makes its own zones and is run from another folder", async (t) => {
  const base = dictionary({
    equations: 'rans',
    scheme: { order: 'first', turbulence: { model: 'sst' } },
    stream: { V: { vector: [6, 8, 0] }, viscosity: 2e-5, 'turbulence intensity': 5 },
    'time marching': steady(2),
  });
  const merge = `import zutil
zutil.farm.create_trbx_zcfd_input('wf', 216.87, turbine_files=[['xy.txt', 'type.trbx']])
z = zutil.get_zone_info('wf_zones')
for key,value in z.turb_zone.items():
    parameters[key]=value

p = zutil.get_zone_info('wf_probes')
for key,value in p.turb_probe.items():
    parameters[key]=value`;
  const folder = folderWith(t, {
    'wf.py': python(base, merge),
    'wf_zones.py': 'turb_zone = {}',
    'xy.txt': '"WTG 1" 80 80',
    'type.trbx': trbx(),
  });
  const directory = join(folder, 'run');
  mkdirSync(directory);
  await writeBox(join(folder, 'box.h5'), { cells: [10, 10, 7], size: [160, 160, 112], sides: 'ffffsf' });
  await run({ mesh: '../box', parameters: '../wf', directory, threads: 1 });
  const last = readReport(join(directory, 'wf_report.csv')).at(-1);
  t.ok(last.WTG_1_thrust > 0);

  const { stderr } = inPython(directory, "farm.write_windfarmer_data(case_name='wf', num_processes=48, up=[0, 0, 1])");
  t.equal(stderr, '');
  const [row] = readRows(join(directory, 'wf_216.869897646.out'));
  const [u, v, ti] = ['V_x', 'V_y', 'ti'].map((column) => last[`probe1@MHH@50_${column}`]);
  t.equal(Object.keys(row).length, 28);
  t.has(row, { Point: 'probe1@MHH@50', 'X[m]': 80, 'Z ground [m]': 0, 'H [m]': 50, 'TI hub': ti, 'D [m]': '' });
  t.equal(row['Vxy hub [m/s]'], Math.hypot(u, v));
  within(t, row['Theta hub [Deg]'], 270 - (180 / Math.PI) * Math.atan2(v, u), 1e-9, 'the local direction');
});
