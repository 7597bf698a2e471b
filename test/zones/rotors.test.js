// A disc's keys, its blades and its controller, without the solver.
import t from 'tap';
import { nextSetting } from '../../dist/zones/discs/controller.js';
import { axesOf, Elements } from '../../dist/zones/discs/elements.js';
import { Blades, curveLoads, freeStreamFor } from '../../dist/zones/discs/loads.js';
import { notesOf, problemsOf, settingsOf } from '../config/support.js';
import { difference } from '../helpers/cases.js';
import { bladed, curved, near } from './support.js';

const zone = (keys) => ({ FZ_1: { type: 'disc', centre: [0, 0, 0], normal: [-1, 0, 0], ...keys } });
const discOf = async (keys) => (await settingsOf(zone(keys))).fluidZones[0].model;

/** Runs the controller in a wind that the rotor does not slow. Gives every setting, with its power. */
async function spin(keys, speed, { steps = 150, isDamaging = false } = {}) {
  const disc = await discOf({ ...bladed, ...keys });
  const elements = new Elements(disc);
  const inflow = { density: 1.2, through: Array(elements.count).fill(speed), along: Array(elements.count).fill(0) };
  const blades = new Blades(disc.rotor, elements);
  const torque = ({ omega, pitch }) => blades.loads(inflow, omega, pitch).torque;
  let setting = { omega: disc.rotor.omega, pitch: disc.rotor.pitch };
  const history = Array.from({ length: steps }, () => {
    setting = nextSetting(disc.rotor.limits, { radius: 40, speed, isDamaging, torque }, setting);
    return { ...setting, power: setting.omega * torque(setting) };
  });
  return { history, last: history.at(-1), torque, limits: disc.rotor.limits };
}

t.test('over a sweep of winds the controller keeps within its limits, and stows outside them', async (t) => {
  const limits = { omega: 0, 'rated power': 8e5, 'tip speed limit': 60, 'cut in speed': 4, 'cut out speed': 25 };
  for (const more of [{}, { inertia: true, 'rotor moment': 1e5 }])
    for (const speed of [2, 3.9, 4, 6, 9, 12, 16, 20, 25, 25.1, 30]) {
      const { history, last } = await spin({ ...limits, ...more }, speed);
      const kept = history.every(({ omega, power, pitch }) => omega <= 1.5 && power <= 8e5 && Math.abs(pitch) <= 10);
      const ends = speed < 4 || speed > 25 ? last.omega === 0 : speed >= 12 ? last.power > 0.999 * 8e5 : last.omega > 0;
      t.ok(kept && ends, `${speed} m/s: ${JSON.stringify(last)}`);
    }
});

t.test('it finds the pitch of most torque, a step at a time', async (t) => {
  const { history, last, torque } = await spin({ 'blade pitch step': 0.25 }, 8);
  const pitches = Array.from({ length: 4001 }, (_, k) => -10 + k / 200);
  const omega = 0.99 * last.omega;
  const best = pitches.reduce((a, b) => (torque({ omega, pitch: b }) > torque({ omega, pitch: a }) ? b : a));
  t.ok(Math.abs(last.pitch - best) < 0.02, `${last.pitch} against ${best}`);
  t.ok(history.slice(1).every(({ pitch }, k) => Math.abs(pitch - history[k].pitch) <= 0.25 + 1e-12));
});

t.test('inertia, friction, the ramp and damage', async (t) => {
  const section = (y) => [0, 0.5, 1].map((x) => [x, x === 0.5 ? y : 0]);
  const solid = {
    inertia: true,
    'airfoil profile': { 'upper surface': section(0.08), 'lower surface': section(-0.04) },
    'blade chord': [[0, 0.05]],
    'blade pitch step': 0,
    'friction loss': 0.02,
    dt: 0.3,
  };
  const { last, torque, limits } = await spin(solid, 8, { steps: 1 });
  near(t, limits.moment, (3 * 200 * 0.06 * 2 ** 2 * (40 ** 3 - 6 ** 3)) / 3, 1e-4, 'moment');
  near(t, last.omega, 0.98 + (0.15 * torque({ omega: 0.98, pitch: 0 })) / limits.moment, 1e-12, 'one step');
  const ramp = [
    [4, 6],
    [12, 10],
  ];
  near(t, (await spin({ 'rpm ramp': ramp }, 8)).last.omega, (8 * Math.PI) / 30, 1e-12, 'on the ramp');
  const { history } = await spin({}, 12, { isDamaging: true, steps: 25 });
  near(t, history[0].omega, 0.99 * 0.9, 1e-12, 'braking');
  t.equal(history.at(-1).omega, 0);
});

t.test('each tip loss scales the lift by its formula', async (t) => {
  const forms = {
    elliptic: (x) => Math.sqrt(1 - x * x),
    'acos-fit': (x) => Math.acos(Math.exp(63 * (x * x - 1))) / (Math.PI / 2),
    'acos shift-fit': (x) => Math.acos(Math.exp(48 * (x * x - 1) - 0.5)) / (Math.PI / 2),
    'f-fit': (x) => 1 - 2.5 * (1 - x * x) ** 0.39 * (2 - x * x) ** -64,
  };
  const tipLoad = async (form) => {
    const narrow = { 'inner radius': 39.6, 'aerofoil cd': [[0, 0]], 'tip loss correction': form };
    const disc = await discOf({ ...bladed, ...narrow });
    const flow = { density: 1, through: Array(12).fill(8), along: Array(12).fill(0) };
    return new Blades(disc.rotor, new Elements(disc)).loads(flow, 1, 0).thrust;
  };
  for (const [form, loss] of Object.entries(forms))
    near(t, (await tipLoad(form)) / (await tipLoad('none')), loss(39.8 / 40), 1e-9, form);
});

t.test("the induction model tends to Betz's rotor, and finds the free stream from the disc's speed", async (t) => {
  const disc = await discOf({
    model: 'induction',
    'outer radius': 1,
    'thrust coefficient': 8 / 9,
    'tip speed ratio': 200,
  });
  near(t, curveLoads(disc.rotor, new Elements(disc), 1, 2).power, (16 / 27) * Math.PI, 1e-3, 'power');
  near(t, freeStreamFor(disc.rotor, 2), 3, 1e-12, 'speed');
});

t.test('yaw turns the normal about up, and tilt raises it', async (t) => {
  const { normal } = axesOf(await discOf({ ...curved, tilt: 30 }), 90);
  t.ok(difference(normal, [0, -Math.sqrt(0.75), 0.5]) < 1e-15);
});

t.test('slips are refused or noted by key', async (t) => {
  const backwards = [
    [4, 1],
    [9, 1],
    [6, 1],
  ];
  const faults = [
    [{ 'outer radius': 1 }, 'thrust coefficient', /required/],
    [{ ...curved, 'inner radius': 40 }, 'inner radius', /not less/],
    [{ ...curved, up: [2, 0, 0] }, 'up', /along 'normal'/],
    [{ ...curved, 'turbine power curve': backwards }, 'turbine power curve', /6 follows 9/],
    [{ ...bladed, 'blade chord': [[0, 3.2]] }, 'blade chord', /wider than/],
    [{ ...bladed, 'blade twist': [[40, 0]] }, 'blade twist', /reaches 40/],
    [{ ...bladed, inertia: true }, 'inertia', /no mass/],
    [{ ...bladed, model: 'blade element propellor', omega: undefined }, 'omega', /required/],
  ];
  for (const [keys, key, message] of faults)
    t.match(await problemsOf(zone(keys)), { length: 1, 0: { where: `FZ_1 > ${key}`, message } }, key);
  t.match(await problemsOf({ ...zone(curved), FZ_2: zone(curved).FZ_1 }), [{ message: /also named 'C'/ }]);
  t.match((await notesOf(zone({ ...curved, 'rated power': 1 }))).join(), /rated power: not used/);
  t.match((await notesOf(zone({ ...curved, model: 'induction' }))).join(), /turbine power curve: not used/);
});
