// `npm run build`: builds, and installs nothing.
import { buildAddons } from './setup/addons.js';
import { compile } from './setup/compile.js';

compile();
await buildAddons(['emulated', 'cuda', 'hip']);
