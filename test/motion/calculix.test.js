// examples/calculix: a plate bent through the hooks, and through its modes.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { calculix, isPresent } from '../../scripts/setup/tools.js';
import * as plate from '../../validation/problems/bentPlate.js';
import { scratch, skipUnless } from '../helpers/environment.js';
import { below, logOf } from './support.js';

t.test('the bent plate', skipUnless(isPresent(calculix), 'no CalculiX: run `npm test`'), async (t) => {
  const directory = scratch(t);
  plate.copyExample(directory);
  const [coupled, modal] = ['coupled', 'modal'].map((name) => plate.bend(directory, name));
  for (const name of ['coupled', 'modal']) {
    t.match(logOf(directory, name), /^Run converged/m);
    t.notMatch(logOf(directory, name), /^Warning/m);
  }
  below(t, Math.abs(modal.tip / coupled.tip - 1), 0.03, 'the modes against CalculiX');
  below(t, Math.abs(coupled.tip / coupled.beamTip - 1), 0.03, 'CalculiX against a beam');
  below(t, Math.abs(plate.frequenciesOf(directory)[0] / plate.beamFrequencies[0] - 1), 0.01, 'the first frequency');

  const path = (name) => join(directory, name);
  const vary = (code, flags = '') => {
    writeFileSync(path('varied.py'), `from coupled import parameters\n${code}\n`);
    return plate.execute(directory, `run_zcfd -d cpu -p plate.h5 -c varied.py${flags}`);
  };
  const program = (name) => `parameters["fsi"]["user variables"]["program"] = "${name}"`;

  t.match(vary(program('no_such_ccx')), { status: 2, stderr: /'post init hook'.*'no_such_ccx' was not found/ });

  writeFileSync(path('once'), '#!/bin/sh\n[ -e used ] && echo out of memory && exit 7\ntouch used\nexec ccx "$@"\n', {
    mode: 0o755,
  });
  const failed = vary(program('./once'));
  t.not(failed.status, 0);
  t.match(failed.stderr, /calculix\.py: line \d+: the 'post advance hook' failed at cycle 20: .*exited with status 7/);
  t.match(logOf(directory, 'varied'), /^out of memory/m);

  t.match(vary('parameters["restart"] = True', ' -n 3'), { status: 0, stderr: /^$/ });
  t.notMatch(logOf(directory, 'varied').split('out of memory')[1], /^Cycle 1 /m, 'it goes on from the failure');
  below(t, Math.abs(plate.shapeOf(directory, 'varied', 3).tip / coupled.tip - 1), 1e-4, 'a restart on three ranks');

  writeFileSync(
    path('plate.inp'),
    readFileSync(path('plate.inp'), 'utf8').replace('MATERIAL=ALUMINIUM', 'MATERIAL=TIN'),
  );
  t.match(vary('').stderr, /CalculiX gave no result/);
  t.match(logOf(directory, 'varied'), /\*ERROR/);
});
