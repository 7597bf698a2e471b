// `npm run build`: builds, and installs nothing.
import { compile } from './setup/compile.js';

compile();
