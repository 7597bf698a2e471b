// Other people's meshes, made ready to run.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { command, dataPath } from '../../test/helpers/environment.js';

/** `path` is under the data folder: a zCFD mesh, gzipped or not, or an SU2 one. */
export function publishedMesh(directory, path) {
  if (path.endsWith('.h5')) return dataPath(path);
  const mesh = join(directory, `${basename(path).split('.')[0]}.h5`);
  if (path.endsWith('.h5.gz')) writeFileSync(mesh, gunzipSync(readFileSync(dataPath(path))));
  else {
    const { status, stderr } = command('su2convert', [dataPath(path), mesh]);
    if (status !== 0) throw new Error(stderr);
  }
  return mesh;
}

/** A stream at `degrees` towards the axis `up`, and a force report whose transform gives drag as x and lift as z. */
export function incidence(degrees, up, zone, more = {}) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  const transform = (x, y, z) => {
    const [normal, side] = up === 'y' ? [y, -z] : [z, y];
    return [cos * x + sin * normal, side, cos * normal - sin * x];
  };
  return {
    direction: up === 'y' ? [cos, sin, 0] : [cos, 0, sin],
    forces: { FR_1: { name: 'body', zone, transform, ...more } },
  };
}
