import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { loadHdf5, readHdf5, writeHdf5 } from '../../dist/formats/hdf5.js';
import { scratch } from '../helpers/environment.js';

await loadHdf5();
const ramp = Float64Array.from({ length: 3 * 200_001 }, (_, i) => i + 0.5);
const bytesOf = (values) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

t.test('attributes and datasets come back as written, whole or by rows', async (t) => {
  const path = join(scratch(t), 'a.h5');
  writeHdf5(path, (file) => {
    const group = file.createGroup('outer').createGroup('inner');
    group.setNumber('time', 0.1);
    group.setNumber('sizes', [2 ** 40, -3], 'int64');
    group.setString('title', 'Flügel "1"');
    group.writeStrings('words', ['a b', 'é']);
    const state = group.createDataset('state', 'float64', [200_001, 3], { checksum: true });
    state.writeRows(70_000, ramp.subarray(210_000));
    state.writeRows(0, ramp.subarray(0, 210_000));
    group.createDataset('wide', 'int64', [3]).writeRows(0, Float64Array.of(-7, 5, 2 ** 31));
    group.writeDataset('none', new Int32Array(0), [0, 2]);
  });
  readHdf5(path, (file) => {
    const group = file.group('outer/inner');
    t.strictSame([group.number('time'), group.numbers('sizes')], [0.1, [2 ** 40, -3]]);
    t.strictSame([group.string('title'), group.dataset('words').readStrings()], ['Flügel "1"', ['a b', 'é']]);
    t.same([group.has('state'), group.has('absent'), group.hasAttribute('absent')], [true, false, false]);
    t.ok(bytesOf(group.dataset('state').readFloat64()).equals(bytesOf(ramp)));
    t.same(group.dataset('state').readFloat64(100_000, 2), ramp.slice(300_000, 300_006));
    t.same([...group.dataset('wide').readInt32(0, 2)], [-7, 5]);
    t.equal(group.dataset('none').readInt32().length, 0);
    t.throws(() => group.dataset('wide').readInt32(), /row 2 holds 2147483648/);
    t.throws(() => group.dataset('wide').readInt32(2, 2), /the dataset has 3/);
    t.throws(() => group.number('title'), /not a number/);
    t.throws(() => group.group('state'), /a.h5: \/outer\/inner: the group 'state' is missing/);
  });
});

t.test('unreadable files are input errors', async (t) => {
  const folder = scratch(t);
  writeHdf5(join(folder, 'good'), (file) => file.writeDataset('state', ramp, undefined, { checksum: true }));
  const good = readFileSync(join(folder, 'good'));
  const flipped = Buffer.from(good);
  flipped[good.length >> 1] ^= 1;
  const cases = [
    [undefined, /no such file/],
    ['', /empty/],
    ['some text '.repeat(100), /not an HDF5 file/],
    [good.subarray(0, 5000), /truncated: it has 5000 of/],
    [flipped, /\/state: the file is damaged/],
  ];
  for (const [content, message] of cases) {
    const path = join(folder, 'bad');
    if (content !== undefined) writeFileSync(path, content);
    t.throws(() => readHdf5(path, (file) => file.dataset('state').readFloat64()), { name: 'InputError', message });
  }
  writeFileSync(join(folder, 'bad'), good);
  t.equal(readHdf5(join(folder, 'bad'), (file) => file.dataset('state').readFloat64()).length, ramp.length);
});

t.test('a failed write leaves the old file', async (t) => {
  const folder = scratch(t);
  const path = join(folder, 'a.h5');
  writeHdf5(path, (file) => file.setNumber('cycle', 1));
  t.throws(() => writeHdf5(path, (file) => [1, 2].forEach(() => file.createGroup('twice'))), { name: 'SystemError' });
  t.throws(() => writeHdf5(join(folder, 'absent/a.h5'), () => {}), /cannot write.*no such file/);
  t.equal(
    readHdf5(path, (file) => file.number('cycle')),
    1,
  );
  t.same(readdirSync(folder), ['a.h5']);
});
