// npm runs this to pack, to install from git, and after a plain `npm install` or `npm ci` in a clone.
import { compile, obstacle } from './setup/compile.js';
import { root } from './setup/programs.js';

const { npm_command: command = '', npm_config_local_prefix: project, npm_config_global: global } = process.env;
const onlyFetchesPackages = ['ci', 'install'].includes(command) && project === root && global !== 'true';

// A clone may wait for `npm start` to bring the compiler. A package without its build would be broken.
const reason = onlyFetchesPackages ? obstacle() : undefined;
if (reason) console.error(`zcfd-ts is not built yet; 'npm start' installs what it needs and builds it. ${reason}`);
else compile();
