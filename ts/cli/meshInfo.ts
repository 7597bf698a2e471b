/** `mesh_info`: the size, zones and quality of a mesh. */
import { findMeshFile, readZcfdMesh } from '../formats/zcfdMesh.js';
import { type MeshReport, reportOnMesh } from '../mesh/meshReport.js';
import { throwIfAny } from '../support/errors.js';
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
    .command('$0 <mesh>', 'Describe a zCFD mesh: its size, zones, worst cells and faults')
    .positional('mesh', { type: 'string', demandOption: true, describe: 'The mesh file, with or without its .h5' })
    .option('json', { type: 'boolean', describe: 'Print one JSON object' })
    .parseAsync();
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
    ['Cell zone', 'Cells', 'Volume'],
    report.cellZones.map(({ id, cells, volume }) => [id, cells, rounded(volume)]),
  );
  const worst = textTable(
    ['Worst cells by', 'Value', 'Cell', 'Position'],
    measureTitles.flatMap(([key, title]) =>
      report.worst[key].map(({ value, cell, position }, i) => [i ? '' : title, value, cell, describePoint(position)]),
    ),
  );
  return [totals.join('\n'), zones, cellZones, worst].join('\n\n');
}
