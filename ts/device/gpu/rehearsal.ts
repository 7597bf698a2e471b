/**
 * HIP's runtime aborts the process if any visible card has no code in the addon, and may do so at its very first call.
 * So where there is an AMD driver, a child process goes first.
 */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { packagePath } from '../../support/installation.js';
import { addonPath, type Backend, type Survey, survey } from './addon.js';

/** On Linux, and under WSL. */
const driverFiles = ['/dev/kfd', '/dev/dxg'];
const patienceSeconds = 120;

/** The child opens the card at `place`. */
export function surveySafely(backend: Backend, place: number): Survey {
  if (backend !== 'hip' || !driverFiles.some(existsSync) || !existsSync(addonPath(backend))) return survey(backend);
  const entry = packagePath('dist/device/gpu/rehearsalProcess.js');
  const { signal, stderr, error } = spawnSync(process.execPath, [entry, String(place)], {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    timeout: 1000 * patienceSeconds,
    killSignal: 'SIGKILL',
  });
  // A failure that the child survived will be met again here, and explained.
  if (!signal) return survey(backend);
  const said = error?.message ?? stderr.trim().split('\n')[0];
  return {
    cause: 'no usable device',
    detail: `a trial of HIP ended with ${signal}${said ? ` (${said})` : ''}`,
    remedy:
      "HIP needs code for every visible card. Give 'zcfd_build hip --arch' each name that 'rocminfo' shows, " +
      'or leave cards out with ROCR_VISIBLE_DEVICES.',
  };
}
