import t from 'tap';
import { yieldOf } from '../../dist/farm/rose/yields.js';
import { thrustCoefficientOf, turbineTypeOf } from '../../dist/farm/turbineType.js';
import { readCurves } from '../../dist/formats/turbines/curves.js';
import { readTrbx } from '../../dist/formats/turbines/trbx.js';
import { readWindRose } from '../../dist/formats/turbines/windRose.js';
import { dataPath, needsData } from '../helpers/environment.js';
import { within } from '../helpers/turbulent.js';
import { curvesCsv, reader, rotor, trbx } from './support.js';
import { exposureOf } from '../../dist/farm/rose/yields.js';

t.test('curves take their units from their headings', async (t) => {
  const read = reader(t, readCurves);
  const points = [
    { speed: 5, power: 150e3, thrustCoefficient: 0.8 },
    { speed: 10, power: 1250e3, thrustCoefficient: 0.75 },
  ];
  for (const text of [
    'wind_speed_m_s,power_kW,thrust_coefficient\n5,150,0.8\n10,1250,0.75',
    'Wind Speed M S,Power K W,Thrust Coefficient\n5,150,0.8\n10,1250,0.75',
    'Model 80\n\nCt;Power coefficient;Power [MW];Wind speed [km/h]\n0,8;0,4;0,15;18\n0,75;0,4;1,25;36',
    'Wind speed  Power  Thrust (kN)  Ct\n(m/s) (W) - %\n10 1.25e6 230 75\n5 150000 60 80',
  ])
    t.same(read(text), points, text);
  const faults = {
    'speed,power,ct\n5,150,0.8\n10,1250,0.75': /line 1: .*no unit/,
    'speed,power kW\n5,150\n10,1250': /no thrust coefficient/,
    '5,150,0.8\n10,1250,0.75': /line 1: .*names the wind speed/,
    'speed,power kW,ct\n5,150,80\n10,1250,75': /line 2: .*thrust coefficient of 80/,
    'speed,power kW,ct\n5,150,0.8\n5,1250,0.75\n9,1300,0.7': /line 3: .*repeats/,
    'speed;power kW;ct\n5;150;0,8\n10;1.250;0,75': /line 3: .*decimals or for thousands/,
  };
  for (const [text, message] of Object.entries(faults)) t.throws(() => read(text), message, text);
});

t.test('a unit is known however it is spelt', async (t) => {
  const read = reader(t, readCurves);
  const first = (wind, rotor) => read(`speed (${wind}),power (kW),ct,rotor speed (${rotor})\n1,1,0.8,1\n2,2,0.7,1`)[0];
  const speeds = {
    'km/hr': 1 / 3.6,
    kmph: 1 / 3.6,
    'miles per hour': 0.44704,
    'ft/sec': 0.3048,
    'cm/s': 0.01,
    'm/sec': 1,
  };
  for (const [unit, speed] of Object.entries(speeds)) within(t, first(unit, 'rpm').speed, speed, 1e-12, unit);
  const turns = { Hz: 60, 'rev/s': 60, 'radians/s': 30 / Math.PI, 'deg/s': 1 / 6, '1/min': 1, 'rpm at 50 Hz': 1 };
  for (const [unit, rpm] of Object.entries(turns)) within(t, first('m/s', unit).rpm, rpm, 1e-12, unit);
});

t.test('the V80', needsData, async (t) => {
  t.match(readCurves(dataPath('validation/horns_rev/v80_curves.csv'))[5], { speed: 8, power: 696e3 });
});

t.test("a dictionary's keys replace the file's curves, in the disc and in a rose's tables", async (t) => {
  const context = { where: 'type', hasBlades: false, calibrationOffset: 0, locate: (file) => file, notes: [] };
  const read = reader(t, (curves, more) => turbineTypeOf({ curves, ...more }, context));
  const rising = [
    [0, 0],
    [20, 1],
  ];
  for (const curve of [rising, rising.toReversed()]) {
    const type = read(trbx(), { 'Turbine Power Curve': curve, 'thrust coefficient curve': curve });
    t.same(type.power, rising);
    t.equal(thrustCoefficientOf(type, 5), 0.25);
  }
  t.same(read(trbx(), { 'turbine power': 7 }).power, [[0, 7]]);
  const parked = read(trbx(), { 'thrust coefficient': 0, 'tip speed ratio': 0 });
  t.equal(thrustCoefficientOf(parked, 10), 0);
  t.notOk(parked.keysAt(10)['tip speed ratio curve']);
});

t.test('a TRBX file and a table give one turbine, which stops outside its curves', async (t) => {
  const notes = [];
  const context = { where: 'type', hasBlades: false, calibrationOffset: 0, locate: (file) => file, notes };
  const read = reader(t, (curves, more, calibrationOffset = 0) =>
    turbineTypeOf({ curves, ...more }, { ...context, calibrationOffset }).keysAt(10),
  );
  const keys = read(trbx());
  t.match(keys, { 'inner radius': 1, 'outer radius': 20, 'thrust coefficient': 0.625, 'turbine power': 340e3 });
  within(t, keys['tip speed ratio curve'][1][1], (Math.PI * 20) / 8, 1e-12, 'half a turn a second');
  t.same(
    [keys['turbine power curve'][0], keys['thrust coefficient curve'].at(-1)],
    [
      [3.99, 0],
      [25.01, 0],
    ],
  );
  t.same(read(curvesCsv, { 'hub height': 50, 'outer radius': 20, 'inner radius': 1 }), keys);
  t.same(read(Buffer.from(`\ufeff${trbx().replaceAll('>0.', '>0,')}`, 'utf16le')), keys);
  t.equal(read(trbx(), {}, 2)['turbine power'], 500e3, 'the calibration offset');
  t.notOk(notes.some(({ level }) => level === 'warning'));
  t.same(read(trbx(rotor.map((row) => row.with(1, row[1] / 1000)))), keys);
  t.ok(notes.some(({ text }) => /taken as kW/.test(text)));

  const size = { 'hub height': 50, 'outer radius': 20 };
  t.throws(() => read(curvesCsv), /does not give the outer radius/);
  t.throws(() => read(curvesCsv.replace('kW', 'W'), size), /power coefficient/);
  t.throws(() => read(trbx(), { 'outer radius': 80 }), /cannot turn/);
  const readXml = reader(t, readTrbx);
  t.throws(() => readXml(trbx().slice(0, 200)), /XML is faulty/);
  t.throws(() => readXml(trbx().replace('<PowerOutput>180000</PowerOutput>', '')), /entry 2: it has no PowerOutput/);
  t.throws(() => readXml(trbx().replace('>40<', '>40 m<')), /RotorDiameter is '40 m'/);
});

t.test('wind roses', async (t) => {
  const read = reader(t, readWindRose);
  const sectors = [
    { direction: 0, speed: 7.5, frequency: 0.25 },
    { direction: 270, speed: 9, frequency: 0.75 },
  ];
  for (const text of [
    'Mast 3\n0 7.5 0.25\n270 9 0.75',
    '360°;7,5;25%\n-90°;9;75%',
    'Sector,Frequency,Mean wind speed,Wind direction\n1,25,7.5,N\n2,75,9,W',
    'direction\thours\tspeed\n0\t2191.5\t7.5\n270\t6574.5\t9',
  ])
    t.same(read(text), sectors, text);
  t.same(read('dir,f (%),Weibull A,k,mean speed\n90,40,8,2,7.1'), [
    { direction: 90, frequency: 0.4, speed: { scale: 8, shape: 2 } },
  ]);
  const faults = {
    '0 8 30\n90 8 30': /add up to 60/,
    '0 8 0.5\n360 8 0.5': /line 2: .*wind of line 1/,
    '#VALUE! 8 0.5\n90 8 0.5': /line 1: .*no number/,
    '0 8\n90 8 1': /line 1: .*2 fields/,
    'sector speed frequency\n1 8 0.5\n2 8 0.5': /numbers of sectors/,
    'direction (rad),speed,frequency\n0,8,0.5\n3.14,8,0.5': /line 1: .*radians/,
    'direction A frequency\n0 8 1': /not both A and k/,
  };
  for (const [text, message] of Object.entries(faults)) t.throws(() => read(text), message, text);
});

t.test("the mean power in a Rayleigh wind is the distribution's", async (t) => {
  const linear = [
    [0, 0],
    [100, 100],
  ];
  const exposures = [5, 10].map((speed) => ({ speed, free: [1.1], waked: [0.8] }));
  const { net, gross } = yieldOf(linear, 0, { speed: { scale: 9, shape: 2 } }, exposures);
  const mean = (9 * Math.sqrt(Math.PI)) / 2;
  within(t, gross, 1.1 * mean, 1e-6, 'gross');
  within(t, net, 0.8 * mean, 1e-6, 'net');
});

t.test('turbines abreast lose nothing, whatever their thrust', async (t) => {
  const turbines = [0.19, 0.75].map((thrust, k) => ({
    hub: [k, 500 * k, 70],
    type: { keysAt: () => ({ 'thrust coefficient': thrust }) },
  }));
  const measured = [0.05, 0.25].map((induction) => 8 * (1 - 0.1 * induction));
  for (const share of exposureOf(turbines, { direction: 270, speed: 8 }, [1, 1], measured).waked)
    t.ok(Math.abs(share - 1) < 1e-12, String(share));
});
