/** STL, text or binary. Each solid is a zone, and corners that are the same become one point. */
import { type Surface, topologyOf, zoneArray } from '../mesh/surface.js';
import { triangulateFaces } from '../mesh/triangles.js';
import { countingFrom } from '../support/arrays.js';
import { GrowingArray } from '../support/growingArray.js';
import { cross, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import { beginningOf, type Bytes, bytesAt, isText } from './bytes.js';
import { numberText, writeFile } from './fileWriter.js';
import { binaryNumbers } from './numbers.js';
import { printable, Scanner } from './scanner.js';

const [headerBytes, facetBytes] = [80, 50];

/** A binary file has no signature, and may even start with 'solid', but its length follows from its count. */
const hasBinaryLength = (bytes: Bytes): boolean =>
  bytes.size >= headerBytes + 4 &&
  bytes.size === headerBytes + 4 + facetBytes * bytesAt(bytes, headerBytes, 4, 'its count').readUInt32LE();

export function isStl(bytes: Bytes): boolean {
  const beginning = beginningOf(bytes);
  return (
    /^\s*(#[^\r\n]*[\r\n]\s*)*solid(\s|$)/i.test(beginning) ||
    hasBinaryLength(bytes) ||
    (/\.stl(\.gz)?$/i.test(bytes.file) && !isText(beginning))
  );
}

export function readStl(bytes: Bytes): Surface {
  const [corners, zones, zoneNames] = [
    new GrowingArray(Float64Array),
    new GrowingArray(Float64Array),
    new Map<number, string>(),
  ];
  if (hasBinaryLength(bytes) || !isText(beginningOf(bytes))) {
    const scanner = new Scanner(bytes, { isBinary: true }, headerBytes);
    const { real } = binaryNumbers(scanner, { littleEndian: true, real: 'float32' });
    const [given, held] = [
      scanner.binary('uint32', true, 'the number of triangles'),
      (bytes.size - headerBytes - 4) / facetBytes,
    ];
    // Programs that write to a pipe leave the count at 0.
    const count = given === 0 && Number.isInteger(held) ? held : given;
    if (count + 1 <= held)
      throw scanner.fault(`the count is ${count}, but the file holds ${Math.floor(held)} triangles`);
    for (let left = scanner.room(count, facetBytes, 'triangles'); left > 0; left--) {
      for (let k = 0; k < 3; k++) scanner.binary('float32', true, 'a normal');
      for (let k = 0; k < 9; k++) corners.push(real('a coordinate'));
      scanner.binary('uint16', true, "a triangle's attribute");
    }
  } else readSolids(new Scanner(bytes, { comments: '#' }), corners, zones, zoneNames);
  const { points, faceNodes } = shareCorners(corners.finish());
  return {
    points,
    faceStart: new Uint32Array(faceNodes.length / 3 + 1).map((_, face) => 3 * face),
    faceNodes,
    pointArrays: new Map(),
    faceArrays: new Map(zoneNames.size > 0 ? [[zoneArray, { components: 1, values: zones.finish() }]] : []),
    ...(zoneNames.size > 0 && { zoneNames }),
  };
}

function readSolids(
  scanner: Scanner,
  corners: GrowingArray<Float64Array>,
  zones: GrowingArray<Float64Array>,
  names: Map<number, string>,
): void {
  const expect = (...allowed: string[]): string => {
    const word = scanner.word(`'${allowed.join("' or '")}'`).toLowerCase();
    if (allowed.includes(word)) return word;
    throw scanner.fault(
      `'${printable(word.slice(0, 40))}' stands where '${allowed.join("' or '")}' should be`,
      'Export the surface again, as triangles.',
    );
  };
  while (scanner.hasField()) {
    expect('solid');
    names.set(names.size + 1, scanner.textUntil().trim());
    while (expect('facet', 'endsolid') === 'facet') {
      // Normals follow from the corners, and some programs write them as no numbers.
      scanner.match(/^normal(\s+(?!outer)\S+){0,3}/i);
      for (const word of ['outer', 'loop']) expect(word);
      for (let k = 0; k < 9; k++) {
        if (k % 3 === 0) expect('vertex');
        corners.push(scanner.number('a coordinate'));
      }
      for (const word of ['endloop', 'endfacet']) expect(word);
      zones.push(names.size);
    }
    scanner.skipLine();
  }
}

function shareCorners(corners: Float64Array): Pick<Surface, 'points' | 'faceNodes'> {
  const [points, faceNodes] = [new GrowingArray(Float64Array), new Int32Array(corners.length / 3)];
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * faceNodes.length + 2))).fill(-1);
  const point = new Float64Array(3);
  const words = new Int32Array(point.buffer);
  const differs = (other: number): boolean => point.some((value, axis) => value !== points.values[3 * other + axis]);
  for (let corner = 0; corner < faceNodes.length; corner++) {
    // Adding zero gives -0 the bits of 0.
    for (let axis = 0; axis < 3; axis++) point[axis] = corners[3 * corner + axis] + 0;
    let slot =
      words.reduce((hash, word) => Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e3779b1), 0) >>>
      Math.clz32(slots.length - 1);
    while (slots[slot] >= 0 && differs(slots[slot])) slot = (slot + 1) % slots.length;
    if (slots[slot] < 0) {
      slots[slot] = points.length / 3;
      for (const value of point) points.push(value);
    }
    faceNodes[corner] = slots[slot];
  }
  return { points: points.finish(), faceNodes };
}

/** Polygons are cut into triangles. Only text has solids. */
export function writeStl(path: string, surface: Surface, isBinary: boolean): void {
  const mesh = topologyOf(surface);
  const zoneOf = surface.faceArrays.get(zoneArray)?.values;
  const zone = (face: number): number => zoneOf?.[face] ?? 1;
  const faces = countingFrom(0, mesh.faceCount).sort((a, b) => zone(a) - zone(b) || a - b);
  const zones: number[] = [];
  const triangles = triangulateFaces(mesh, faces, (item) => zones.push(zone(faces[item])));
  const nameOf = (id: number): string =>
    (surface.zoneNames?.get(id) ?? (zoneOf ? `zone_${id}` : 'surface')).replace(/[\r\n]/g, ' ');
  const words = (vector: Vector): string => vector.map((value) => numberText(value)).join(' ');
  writeFile(path, (file) => {
    if (isBinary) {
      file.text('Binary STL from zcfd-ts'.padEnd(headerBytes));
      file.binary(zones.length, 'uint32', true);
    }
    zones.forEach((id, k) => {
      const corners = [0, 1, 2].map((corner) => vectorAt(triangles, 3 * k + corner));
      const area = cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0]));
      const normal = scale(area, 1 / (norm(area) || 1));
      if (isBinary) {
        for (const value of [normal, ...corners].flat()) file.binary(value, 'float32', true);
        return file.binary(0, 'uint16', true);
      }
      if (id !== zones[k - 1]) file.text(`solid ${nameOf(id)}\n`);
      file.text(
        `facet normal ${words(normal)}\n outer loop\n${corners.map((corner) => `  vertex ${words(corner)}\n`).join('')} endloop\nendfacet\n`,
      );
      if (id !== zones[k + 1]) file.text(`endsolid ${nameOf(id)}\n`);
    });
  });
}
