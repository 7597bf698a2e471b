// The same functions in each language must give the same results and the same complaints.
import t from 'tap';
import { loadFiles, minimal, near, rejection } from './support.js';

const python = (bodies) => `def scale(point):
    ${bodies.scale}
def transform(x, y, z):
    ${bodies.transform}
def initial(**cell):
    ${bodies.initial}
def ramp(cycle, step, cfl):
    ${bodies.ramp}
parameters = ${JSON.stringify(minimal)}
parameters.update(scale=scale, initial={"func": initial})
parameters["time marching"]["ramp func"] = ramp
parameters["report"] = {"forces": {"FR_1": {"name": "a", "zone": [1], "transform": transform}}}
`;

const script = (bodies, type = '') => `const scale = (point${type}) => {
    ${bodies.scale} }
const transform = (x, y, z) => {
    ${bodies.transform} }
const initial = (cell) => {
    ${bodies.initial} }
const ramp = (cycle, step, cfl) => {
    ${bodies.ramp} }
export const parameters = { ...${JSON.stringify(minimal)}, scale, initial: { func: initial },
  'time marching': { cycles: 1, 'ramp func': ramp }, report: { forces: { FR_1: { name: 'a', zone: [1], transform } } } };
`;

const languages = { 'a.py': python, 'a.mjs': script, 'a.ts': (bodies) => script(bodies, ': number[]') };

// Each body is both Python and JavaScript.
const good = {
  scale: 'point[2] *= 100; return {"coord": point}',
  transform: 'return {"v1": y, "v2": z, "v3": x}',
  initial:
    'cell["velocity"][1] = cell["wall_distance"]; return {"velocity": cell["velocity"], "pressure": 1 + cell["location"][0]}',
  ramp: 'cfl.max_cfl = cfl.min_cfl + step; cfl.cfl_pmg[1] += cfl.transport_cfl_pmg[0]; return cycle / 2',
};
const cfl = {
  min_cfl: 1,
  max_cfl: 2,
  current_cfl: 3,
  coarse_cfl: 4,
  transport_cfl: 5,
  cfl_ramp: 6,
  cfl_pmg: [7, 8],
  transport_cfl_pmg: [9, 10],
};

const cells = (count) => ({
  pressure: new Float64Array(count).fill(1e5),
  temperature: new Float64Array(count).fill(300),
  velocity: new Float64Array(3 * count).fill(7),
  wallDistance: new Float64Array(count).fill(0.5),
  location: Float64Array.from({ length: 3 * count }, (_, i) => Math.floor(i / 3)),
});

async function callers(t, file, bodies) {
  const { settings, functions } = await loadFiles(t, { [file]: languages[file]({ ...good, ...bodies }) });
  return {
    scale: () => functions.call(settings.scale, 'scale', Float64Array.of(1, 2, 3, 4, 5, 6)),
    transform: () => functions.call(settings.report.forces[0].transform, 'transform', Float64Array.of(1, 2, 3)),
    initial: (count = 3) => functions.call(settings.initial.func, 'initial', cells(count)),
    ramp: () => functions.call(settings.marching.cfl.rampFunction, 'ramp', { solveCycle: 5, realTimeCycle: 8, cfl }),
  };
}

for (const file of Object.keys(languages)) {
  t.test(`${file}: results`, async (t) => {
    const call = await callers(t, file, {});
    const count = 40000;
    const [scaled, turned, flow, ramp] = await Promise.all([
      call.scale(),
      call.transform(),
      call.initial(count),
      call.ramp(),
    ]);
    near(t, scaled, [1, 2, 300, 4, 5, 600], 'scale');
    near(t, turned, [2, 3, 1], 'transform');
    t.ok(
      flow.pressure.every((pressure, cell) => pressure === cell + 1),
      'every cell, across batches',
    );
    t.same([flow.temperature[count - 1], ...flow.velocity.slice(-3)], [300, 7, 0.5, 7]);
    t.same(ramp, { value: 2.5, cfl: { ...cfl, max_cfl: 9, cfl_pmg: [7, 17] } });
  });

  t.test(`${file}: faults`, async (t) => {
    const call = await callers(t, file, {
      scale: 'return missing',
      transform: file === 'a.py' ? 'return {x, y, z}' : 'return new Set([x, y, z])',
      initial: 'return {"temperature": 2 - cell["location"][0]}',
      ramp: 'cfl.coarse_cfl = "high"; return 1',
    });
    t.match(await rejection(call.scale()), [
      { file, where: 'line 2, scale', message: /failed for \(1, 2, 3\): \w+Error/, remedy: /return missing/ },
    ]);
    t.match(await rejection(call.transform()), [{ where: /FR_1 > transform/, message: /a set/, remedy: /no order/ }]);
    t.match(await rejection(call.initial()), [{ file, message: /gave {'temperature': 0} at \(2, 2, 2\)/ }]);
    t.match(await rejection(call.ramp()), [{ message: /set cfl.coarse_cfl to 'high' at cycle 5/ }]);
  });
}

t.test('results of the wrong shape', async (t) => {
  const call = await callers(t, 'a.py', {
    scale: 'return [1, float("nan"), 2]',
    transform: 'return (x, y)',
    initial: 'return {"density": 1}',
    ramp: 'pass',
  });
  const shown = { scale: '[1, NaN, 2]', transform: '[1, 2]', initial: "{'density': 1}", ramp: 'None' };
  for (const [name, value] of Object.entries(shown))
    t.match(await rejection(call[name]()), [{ message: `gave ${value} ` }]);
});

t.test('results may differ in shape from call to call', async (t) => {
  const call = await callers(t, 'a.py', { initial: 'return [{}, cell, {"pressure": 5}][int(cell["location"][0])]' });
  t.same([...(await call.initial()).pressure], [1e5, 1e5, 5]);
});
