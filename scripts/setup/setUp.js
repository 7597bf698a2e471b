// Takes a fresh clone to a built one.
import { compile } from './compile.js';
import { installTools } from './install.js';
import { installNpmPackages } from './npmPackages.js';
import { buildTools } from './tools.js';

/** @type {(furtherTools?: import('./tools.js').Tool[]) => void} */
export function setUp(furtherTools = []) {
  installTools([...buildTools, ...furtherTools]);
  installNpmPackages();
  console.error('Building');
  compile();
}
