/** Heights of a surface: those of its top-most triangle, whichever way that faces. */
import { boundsOf } from '../../support/box.js';
import { countingFrom } from '../../support/arrays.js';
import { ShadowTree } from '../shadowTree.js';
import { type Surface, topologyOf } from '../surface.js';
import { triangulateFaces } from '../triangles.js';
import { type HeightField } from './heightField.js';
import { heightOn } from './plan.js';

export function surfaceHeights(surface: Surface): HeightField {
  const mesh = topologyOf(surface);
  const triangles = triangulateFaces(mesh, countingFrom(0, mesh.faceCount));
  const shadows = new ShadowTree(triangles);
  return {
    bounds: boundsOf(triangles),
    heightAt(x, y) {
      let top = -Infinity;
      const found = shadows.count(x, y, (triangle) => {
        const height = heightOn(triangles, [3 * triangle, 3 * triangle + 1, 3 * triangle + 2], x, y);
        top = Math.max(top, height ?? top);
        return height !== undefined;
      });
      return found > 0 ? top : undefined;
    },
  };
}
