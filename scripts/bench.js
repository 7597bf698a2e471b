// `npm run bench [case ...]`: sets up first. The benchmark installs the peers of the cases that it runs.
import { run } from './setup/programs.js';
import { setUp } from './setup/setUp.js';
import { mpiTools } from './setup/tools.js';

setUp(mpiTools);
process.exitCode = run(process.execPath, ['bench/bench.js', ...process.argv.slice(2)]);
