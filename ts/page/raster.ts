/** Finds the polygon under each pixel. Colours, the mesh's lines and the pointer's value all follow from that. */

/** The place at the middle of the canvas, and the length of a pixel. */
export interface Camera {
  readonly x: number;
  readonly y: number;
  readonly pixel: number;
}

/** Rows run from the top. A pixel outside every polygon holds -1. */
export function rasterise(
  sizes: Float64Array,
  corners: Float64Array,
  camera: Camera,
  width: number,
  height: number,
): Int32Array {
  const owners = new Int32Array(width * height).fill(-1);
  const xs: number[] = [];
  const ys: number[] = [];
  const crossings: number[] = [];
  for (let polygon = 0, corner = 0; polygon < sizes.length; polygon++) {
    const size = sizes[polygon];
    let [top, bottom] = [Infinity, -Infinity];
    for (let k = 0; k < size; k++, corner += 2) {
      xs[k] = (corners[corner] - camera.x) / camera.pixel + width / 2;
      ys[k] = (camera.y - corners[corner + 1]) / camera.pixel + height / 2;
      top = Math.min(top, ys[k]);
      bottom = Math.max(bottom, ys[k]);
    }
    for (let row = Math.max(0, Math.ceil(top)); row < Math.min(height, bottom); row++) {
      crossings.length = 0;
      for (let k = 0, last = size - 1; k < size; last = k++)
        if (ys[k] <= row !== ys[last] <= row)
          crossings.push(xs[k] + ((row - ys[k]) / (ys[last] - ys[k])) * (xs[last] - xs[k]));
      crossings.sort((a, b) => a - b);
      const at = (x: number): number => row * width + Math.min(width, Math.max(0, Math.ceil(x)));
      for (let k = 0; k < crossings.length; k += 2) owners.fill(polygon, at(crossings[k]), at(crossings[k + 1]));
    }
  }
  return owners;
}
