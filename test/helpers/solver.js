// The library's `run`, on the device and ranks that `npm test` was given, unless a test names its own.
import { run as runLibrary } from '../../dist/index.js';

const { ZCFD_TEST_DEVICE: device = 'cpu', ZCFD_TEST_RANKS: ranks = 1 } = process.env;

export const run = (options) =>
  runLibrary({ ...options, device: options.device ?? device, ranks: options.ranks ?? Number(ranks) });

export const outputFolder = `case_P${ranks}_OUTPUT`;
