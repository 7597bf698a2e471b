import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { loadCase } from '../../dist/config/loadCase.js';
import { skipUnless } from '../helpers/environment.js';
import { folderWith, loadFiles, minimalPython, rejection } from './support.js';

const withScale = `import os\nprint(os.getpid())\n${minimalPython}parameters["scale"] = lambda point: print("called") or point\n`;
const scaleOnce = ({ settings, functions }) => functions.call(settings.scale, 'scale', Float64Array.of(1, 2, 3));

function usePython(t, python) {
  const before = process.env.ZCFD_PYTHON;
  process.env.ZCFD_PYTHON = python;
  t.teardown(() => (process.env.ZCFD_PYTHON = before ?? ''));
}

t.test('files as editors save them', async (t) => {
  const text = `# café\r\nif True:\r\n\t${minimalPython}\r\nparameters["restart casename"] = "é"; parameters["restart"] = True`;
  const encodings = [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(text, 'latin1'),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
  ];
  for (const bytes of encodings) {
    const { settings } = await loadFiles(t, { 'my cases/a.1.py': bytes }, 'my cases/a.1');
    t.match(settings, { name: 'a.1', source: 'my cases/a.1.py', restart: { caseName: 'é' } });
  }
});

t.test('a real module, named like a standard one, with neighbours and no litter', async (t) => {
  const { settings, prints, directory } = await loadFiles(t, {
    'sub/random.py': `from __future__ import annotations
import dataclasses, os, random, helper, zutil
@dataclasses.dataclass
class Flight:
    cycles: int = helper.cycles + random.randint(1, 1)
parameters = zutil.get_parameters_from_file("base")
parameters["time marching"]["cycles"] = Flight().cycles
print(os.path.basename(__file__), os.listdir("."), zutil.get_default_zone_info().wall, zutil.get_zone_info("none"))
if __name__ == "__main__":
    raise RuntimeError
`,
    'sub/helper.py': 'cycles = 41',
    'sub/base.py': minimalPython,
    'sub/random_zone.py': 'wall = [4]',
  });
  t.equal(settings.marching.stepping.cycles, 42);
  t.same(prints, ["random.py ['sub'] [4] None"]);
  t.equal(readdirSync(join(directory, 'sub')).length, 4);
});

t.test("Python's own kinds of value", async (t) => {
  const { settings } = await loadFiles(t, {
    'a.py': `import collections, fractions, pathlib\n${minimalPython}
parameters["scale"] = (1, fractions.Fraction(1, 2), 2)
parameters["BC_1"] = collections.OrderedDict(type="wall", zone=range(2, 4))
parameters["BC_2"] = {"type": "symmetry", "zone": (zone for zone in [5])}
parameters.update({"restart": True, "restart casename": pathlib.Path("old")})`,
  });
  t.match(settings, {
    scale: [1, 0.5, 2],
    boundaries: [{ zones: [2, 3] }, { zones: [5] }],
    restart: { caseName: 'old' },
  });
});

const withNumpy = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import numpy']).status === 0);

t.test('NumPy values', skipUnless(withNumpy, 'no Python with NumPy'), async (t) => {
  usePython(t, withNumpy);
  const loaded = await loadFiles(t, {
    'a.py': `import numpy as np\n${minimalPython}
parameters["IC_1"].update(V={"vector": np.arange(3)}, pressure=np.float32(2), temperature=np.float64(3))
parameters.update(restart=np.bool_(True), scale=lambda point: {"coord": 2 * np.array(point)})`,
  });
  t.match(loaded.settings, { reference: { velocity: [0, 1, 2], pressure: 2, temperature: 3 }, restart: Object });
  t.same([...(await scaleOnce(loaded))], [2, 4, 6]);
});

t.test('all that is printed arrives, in order, before the result', async (t) => {
  const { prints } = await loadFiles(t, {
    'a.py': `import os, sys\nprint("é\\n" * 50000, end="")\nprint("b", file=sys.stderr)\nos.system("echo c")\nos.write(1, b"d")\n${minimalPython}`,
  });
  t.same([prints.length, prints.slice(-4)], [50003, ['é', 'b', 'c', 'd']]);
});

t.test('a key written twice earns a warning', async (t) => {
  const { notes } = await loadFiles(t, { 'a.py': `${minimalPython}parameters["euler"] = {"order": 1,\n"order": 2}` });
  t.match(notes, [{ level: 'warning', text: /^line 3: 'order' is written twice/ }]);
});

t.test("faults show the user's own line", async (t) => {
  const cases = [
    ['x = 1\nparameters = {"a": 1 "b": 2}', { where: 'line 2', message: /^SyntaxError/, remedy: /"a": 1 "b"/ }],
    ['import zutil\nzutil.unit_vector([0, 0])', { file: 'a.py', where: 'line 2', message: /^ValueError/ }],
    ['import helper', { file: 'helper.py', where: 'line 3', message: /^ZeroDivisionError/ }],
    ['import sys\nsys.exit(0)', { where: 'line 2', message: /exit\(0\)/ }],
    ['import zutil.analysis', { remedy: /zutil.analysis is not supported/ }],
    ['x = 1', { file: 'a.py', message: /no dictionary named 'parameters'/ }],
    [`${minimalPython}parameters["scale"] = {1, 2, 3}`, { where: 'scale', remedy: /no order/ }],
    [`${minimalPython}parameters["report"] = object()`, { message: /not an object of type object/ }],
    [`${minimalPython}loop = []; loop += [loop, loop]; parameters["scale"] = loop`, { message: /nested without end/ }],
  ];
  for (const [text, problem] of cases) {
    t.match(await rejection(loadFiles(t, { 'a.py': text, 'helper.py': '\n\n1 / 0' })), [problem], String(text));
  }
});

t.test('the child outlives signals, and not close()', async (t) => {
  const loaded = await loadFiles(t, { 'a.py': `log = open("log", "w"); log.write("kept")\n${withScale}` });
  const child = Number(loaded.prints[0]);
  for (const signal of ['SIGINT', 'SIGTERM']) process.kill(child, signal);
  t.same([...(await scaleOnce(loaded))], [1, 2, 3]);
  t.equal(loaded.prints[1], 'called');
  await loaded.close();
  t.throws(() => process.kill(child, 0), { code: 'ESRCH' });
  t.equal(readFileSync(join(loaded.directory, 'log'), 'utf8'), 'kept', 'its files are flushed');
});

t.test('the child ends with its pipe, even in an endless loop', async (t) => {
  const loaded = await loadFiles(t, {
    'a.py': `${minimalPython}def f(p):\n    while True: pass\nparameters["scale"] = f`,
  });
  await Promise.all([t.rejects(scaleOnce(loaded), { name: 'SystemError', message: /status 0/ }), loaded.close()]);
});

t.test('no child is left by a faulty file', async (t) => {
  const prints = [];
  const directory = folderWith(t, { 'a.py': `${withScale}parameters["sfae"] = True` });
  await rejection(loadCase('a', { directory, onPrint: (line) => prints.push(line) }));
  t.throws(() => process.kill(Number(prints[0]), 0), { code: 'ESRCH' });
});

t.test('losing the child is a SystemError', async (t) => {
  const loaded = await loadFiles(t, { 'a.py': withScale });
  process.kill(Number(loaded.prints[0]), 'SIGKILL');
  for (const when of ['during a call', 'afterwards']) {
    await t.rejects(scaleOnce(loaded), { name: 'SystemError', message: /a.py ended \(SIGKILL\)/ }, when);
  }
});

t.test('no Python', async (t) => {
  usePython(t, join(folderWith(t, {}), 'python'));
  t.match(await rejection(loadFiles(t, { 'a.py': minimalPython })), [{ file: 'a.py', remedy: /ZCFD_PYTHON/ }]);
});
