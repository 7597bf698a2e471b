// Converting other formats in the test's own process.
import { readForeignMesh } from '../../dist/formats/meshFormats.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { reportOnMesh } from '../../dist/mesh/meshReport.js';
import { throwIfAny } from '../../dist/support/errors.js';
import { isPresent } from '../../scripts/setup/tools.js';
import { skipUnless } from './environment.js';

export const needsTool = (tool) => skipUnless(isPresent(tool), `no ${tool.name}`);

/** `outline` holds a mesh's counts, its volume to six digits, and its boundaries as 'id name code faces'. */
export async function convert(file, options = {}) {
  const built = buildFaceMesh((await readForeignMesh(file, options)).source, { ...options, file });
  const report = reportOnMesh(built.mesh, file);
  throwIfAny(report.faults);
  const zones = report.zones.filter(({ boundary }) => boundary);
  const outline = {
    nodes: report.nodes,
    cells: report.cells,
    volume: Number(report.volume.toPrecision(6)),
    zones: zones.map(({ id, name, code, faces }) => `${id} ${name} ${code} ${faces}`),
  };
  return { ...built, report, zones, outline };
}
