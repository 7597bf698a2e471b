// Vortex sources go from an unsteady flow to the acoustic solver.
import { mkdirSync } from 'node:fs';
import t from 'tap';
import { loadHdf5 } from '../../dist/formats/hdf5.js';
import { readPlaces, readRecord, recordedSteps, writePlaces, writeRecord } from '../../dist/formats/vortexRecords.js';
import { asHighOrder } from '../../validation/problems/polynomials.js';
import { heard, rise, sound } from '../../validation/problems/sound.js';
import { below } from '../dg/support.js';
import { dictionary, largest, soundSpeed, unsteady } from '../helpers/cases.js';
import { within } from '../helpers/turbulent.js';
import { workspace } from '../run/support.js';
import { gap } from './support.js';

const sheet = { sides: 'ffffss', size: [4, 4, 0.3] };

t.test('a flow records its Lamb vector, through a restart on other ranks, and sound is made of it', async (t) => {
  const w = await workspace(t, { ...sheet, cells: [8, 8, 1] });
  const func = ({ location: [, y] }) => ({ velocity: [50 + 3 * y, 0, 0] });
  const recording = {
    box: [
      [1, -1, 0],
      [3, 5, 0],
    ],
    blend: 0.25,
    frequency: 2,
  };
  const caseOf = (steps, more) =>
    dictionary({
      initial: { func },
      'time marching': unsteady(steps * 2 ** -24, steps),
      report: { page: false },
      'write output': { format: 'none', 'vortex sources': recording },
      ...more,
    });
  const folder = w.path('case_VORTEX_SOURCES');
  for (const wrap of [(same) => same, (parameters) => asHighOrder(1, parameters)]) {
    await w.solve(wrap(caseOf(5)), { ranks: 1 });
    await w.solve(wrap(caseOf(9, { restart: true })), { ranks: 3 });
    t.same(recordedSteps(folder), [2, 4, 6, 8]);
    const { centres, volumes, isFlat } = readPlaces(folder);
    t.ok(isFlat);
    within(
      t,
      volumes.reduce((a, b) => a + b),
      4 * 2 * 0.75,
      1e-9,
      'faded along x, which cuts the mesh',
    );
    for (const step of [2, 8]) {
      const { lamb } = readRecord(folder, step);
      const errors = [...volumes].map((_, k) =>
        Math.abs(centres[3 * k + 1] - 2) < 1 ? lamb[3 * k + 1] / (-3 * (50 + 3 * centres[3 * k + 1])) - 1 : 0,
      );
      below(t, largest(errors), 1e-3, `step ${step}`);
    }
  }
  recording.box = [
    [1.5, -1, 0],
    [3.5, 5, 0],
  ];
  await t.rejects(w.solve(asHighOrder(1, caseOf(11, { restart: true }))), /are of other cells/);
  const listen = (time) =>
    w.solve(sound(1, { time, steps: 6, keys: { 'recorded sources': 'case.py' } }), { name: 'sound' });
  t.equal((await listen(6 * 2 ** -24)).state, 'completed');
  await t.rejects(listen(7 * 2 ** -24), /recorded sources: the records last for/);
});

t.test('recorded cells, fine or coarse, make the sound of the force that they sample', async (t) => {
  const w = await workspace(t, { ...sheet, cells: [10, 10, 1], shape: 'prism' });
  const [frequency, records] = [soundSpeed / 1.5, 60];
  const span = 3 / frequency;
  const shape = (x, y) => Math.exp(-((x - 2) ** 2 + (y - 2) ** 2) / 0.3 ** 2);
  // It has no mean over the records.
  const swing = (time) => rise((2 * Math.min(time, span - time)) / span) * Math.sin(2 * Math.PI * frequency * time);
  const listen = async (keys, options) => {
    await w.solve(sound(3, { time: span, steps: 500, points: [[3.2, 2.6, 0.1]], keys }), options);
    return heard(w.directory, 1, options).p;
  };
  const wanted = await listen({
    'volume source': { func: (x, y, z, time) => [0, 1e3 * shape(x, y) * swing(time), 0, 0] },
    'source update frequency': 5,
  });
  await loadHdf5();
  for (const [count, ranks] of [
    [40, 1],
    [9, 2],
  ]) {
    const [folder, side] = [w.path(`made${count}_VORTEX_SOURCES`), 2 / count];
    const places = Array.from({ length: count ** 2 }, (_, k) => [
      1 + side * ((k % count) + 0.5),
      1 + side * (Math.floor(k / count) + 0.5),
      7,
    ]);
    mkdirSync(folder);
    writePlaces(folder, {
      centres: Float64Array.from(places.flat()),
      volumes: new Float64Array(places.length).fill(side ** 2),
      isFlat: true,
    });
    for (let k = 0; k <= records; k++) {
      const time = (k * span) / records;
      writeRecord(
        folder,
        100 + k,
        5 + time,
        Float64Array.from(places.flatMap(([x, y]) => [40 - 1e3 * shape(x, y) * swing(time), 0, 0])),
      );
    }
    const found = await listen({ 'recorded sources': `made${count}` }, { ranks });
    below(t, gap(found, wanted), 0.02, `${count}² cells`);
  }
});
