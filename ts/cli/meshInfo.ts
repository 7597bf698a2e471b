/** `mesh_info`: the size, zones and quality of a mesh, or the size and arrays of a surface. */
import { findMeshFile } from '../formats/meshPath.js';
import { surfaceFormatOf, surfaceIn, withSurfaceFile } from '../formats/surfaceFile.js';
import { readZcfdMesh } from '../formats/zcfdMesh.js';
import { type MeshReport, reportOnMesh } from '../mesh/meshReport.js';
import { reportOnSurface, type SurfaceReport } from '../mesh/surfaceReport.js';
import { throwIfAny } from '../support/errors.js';
import { isFile } from '../support/paths.js';
import { brief, describePoint } from '../support/vector.js';
import { runCommand } from './command.js';
import { textTable } from './textTable.js';

const measureTitles = [
  ['skewness', 'Skewness'],
  ['nonOrthogonality', 'Non-orthogonality (degrees)'],
  ['aspectRatio', 'Aspect ratio'],
  ['volumeRatio', 'Volume ratio'],
] as const;

await runCommand('mesh_info', async (parser) => {
  const { mesh, json } = await parser
    .command('$0 <mesh>', 'Describe a zCFD mesh (its size, zones, worst cells and faults) or a surface')
    .positional('mesh', {
      type: 'string',
      demandOption: true,
      describe: 'The mesh file, with or without its .h5; or a PLY, STL or VTK file',
    })
    .option('json', { type: 'boolean', describe: 'Print one JSON object' })
    .example('$0 wing', 'Describe wing.h5')
    .parseAsync();
  const surface = isFile(mesh) && withSurfaceFile(mesh, mesh, (bytes) => surfaceFormatOf(bytes) && surfaceIn(bytes));
  if (surface) {
    const report = reportOnSurface(surface);
    return console.log(json ? JSON.stringify(report, null, 2) : describeSurface(mesh, report));
  }
  const path = findMeshFile(mesh, '.');
  const report = reportOnMesh(await readZcfdMesh(path), path);
  console.log(json ? JSON.stringify(report, null, 2) : describe(path, report));
  throwIfAny(report.faults);
});

function describe(path: string, report: MeshReport): string {
  const rounded = (value: number): number => Number(brief(value));
  const totals = [
    `Mesh    ${path}`,
    `Cells   ${report.cells}`,
    `Faces   ${report.faces}`,
    `Nodes   ${report.nodes}`,
    `Volume  ${Number(report.volume.toPrecision(9))}`,
    `Bounds  ${describePoint(report.bounds.min)} to ${describePoint(report.bounds.max)}`,
    `Faults  ${report.faults.length > 0 ? 'listed below' : 'none'}`,
  ];
  const zones = textTable(
    ['Zone', 'Name', 'Code', 'Kind', 'Where', 'Faces', 'Area'],
    report.zones.map(({ id, name, code, kind, boundary, faces, area }) => {
      return [id, name ?? '-', code, kind, boundary ? 'boundary' : 'inside', faces, rounded(area)];
    }),
  );
  const cellZones = textTable(
    ['Cell zone', 'Name', 'Cells', 'Volume'],
    report.cellZones.map(({ id, name, cells, volume }) => [id, name ?? '-', cells, rounded(volume)]),
  );
  const worst = textTable(
    ['Worst cells by', 'Value', 'Cell', 'Position'],
    measureTitles.flatMap(([key, title]) =>
      report.worst[key].map(({ value, cell, position }, i) => [i ? '' : title, value, cell, describePoint(position)]),
    ),
  );
  return [totals.join('\n'), zones, cellZones, worst].join('\n\n');
}

function describeSurface(
  path: string,
  { points, faces, area, bounds, openEdges, pointArrays, faceArrays, zones }: SurfaceReport,
): string {
  const totals = [
    `Surface     ${path}`,
    `Points      ${points}`,
    `Faces       ${faces}`,
    `Area        ${Number(area.toPrecision(9))}`,
    `Bounds      ${describePoint(bounds.min)} to ${describePoint(bounds.max)}`,
    `Open edges  ${openEdges}`,
  ];
  const arrays = Object.entries({ points: pointArrays, faces: faceArrays }).flatMap(([where, list]) =>
    list.map(({ name, components }) => [name, where, components]),
  );
  const tables = [
    arrays.length > 0 && textTable(['Array', 'At', 'Components'], arrays),
    zones.length > 0 &&
      textTable(
        ['Zone', 'Name', 'Faces'],
        zones.map(({ id, name, faces }) => [id, name, faces]),
      ),
  ];
  return [totals.join('\n'), ...tables.filter(Boolean)].join('\n\n');
}
