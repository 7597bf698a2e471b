// Small turbines and files for the tests of wind farms.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../helpers/environment.js';

/** Gives `read` a file with some content. */
export function reader(t, read, name = 'table.txt') {
  const path = join(scratch(t), name);
  return (content, ...more) => {
    writeFileSync(path, content);
    return read(path, ...more);
  };
}
