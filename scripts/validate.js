// `npm run validate [case ...]`: sets up first, since the cases import the built solver.
import { run } from './setup/programs.js';
import { setUp } from './setup/setUp.js';
import { calculix, metis, readerTools } from './setup/tools.js';

setUp([...readerTools, metis, calculix]);
process.exitCode = run(process.execPath, ['validation/validate.js', ...process.argv.slice(2)]);
