// The library's `run`, on the device and ranks that `npm test` was given, unless a test names its own.
import { run as runLibrary } from '../../dist/index.js';

const { ZCFD_TEST_DEVICE: device = 'cpu', ZCFD_TEST_RANKS: ranks = 1 } = process.env;

export const run = (options) =>
  runLibrary({ ...options, device: options.device ?? device, ranks: options.ranks ?? rankCount });

export const outputFolder = `case_P${ranks}_OUTPUT`;

export const rankCount = Number(ranks);

/** For tests of convergence rates, whose tens of thousands of residuals have the CPU's bits. */
export const tooLongToEmulate = { skip: device === 'emulated-gpu' && 'too long for the stand-in' };
