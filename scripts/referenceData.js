// Where tests, validation and benchmarks find other people's meshes and results.
import { join, resolve } from 'node:path';

const dataRoot = process.env.ZCFD_DATA ?? resolve(import.meta.dirname, '../../shared');

/**
 * A path under the outside data folder, such as `dataPath('zcfd/Omesh.h5')`.
 * @type {(relative: string) => string}
 */
export const dataPath = (relative) => join(dataRoot, 'data', relative);
