// Small VTP files, as users give them for fields and fluid zones.
import { writeFileSync } from 'node:fs';

/** `arrays` has a value, or a vector, for each point. */
export function writePoints(path, points, arrays = {}, polygons = []) {
  const array = (name, rows, type = 'Float64') =>
    `<DataArray type="${type}" Name="${name}" NumberOfComponents="${rows[0]?.length ?? 1}" format="ascii">${rows.flat().join(' ')}</DataArray>`;
  let end = 0;
  const ends = polygons.map(({ length }) => (end += length));
  writeFileSync(
    path,
    `<VTKFile type="PolyData"><PolyData><Piece NumberOfPoints="${points.length}" NumberOfPolys="${polygons.length}">
<PointData>${Object.entries(arrays)
      .map(([name, rows]) => array(name, rows))
      .join('')}</PointData>
<Points>${array('Points', points)}</Points>
<Polys>${array('connectivity', polygons.flat(), 'Int32')}${array('offsets', ends, 'Int32')}</Polys>
</Piece></PolyData></VTKFile>`,
  );
  return path;
}

/** A closed prism from one outline to another. */
export function writePrism(path, bottom, top) {
  const ring = bottom.map((_, k) => k);
  const walls = ring.map((k) => [k, (k + 1) % ring.length, ring.length + ((k + 1) % ring.length), ring.length + k]);
  return writePoints(path, [...bottom, ...top], {}, [ring, ring.map((k) => k + ring.length), ...walls]);
}

/** Everything from one x to another. */
export const writeSlab = (path, from, to) =>
  writePrism(
    path,
    ...[from, to].map((x) =>
      [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
      ].map(([y, z]) => [x, 1e4 * y, 1e4 * z]),
    ),
  );

/** Everything within `radius` of the z axis. */
export const writeDrum = (path, radius) =>
  writePrism(
    path,
    ...[-10, 10].map((z) =>
      Array.from({ length: 360 }, (_, k) => [
        radius * Math.cos((k * Math.PI) / 180),
        radius * Math.sin((k * Math.PI) / 180),
        z,
      ]),
    ),
  );
