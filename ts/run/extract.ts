/** Takes a table from a simulation that has been loaded from its checkpoint. No file of the run changes. */
import type { VariableRequest } from '../config/case.js';
import { problemSignature } from '../config/problemSignature.js';
import { isAtRest } from '../config/schema/context.js';
import { listed } from '../config/spelling.js';
import { zoneIds } from '../config/zones.js';
import { writeCsv } from '../formats/csv.js';
import type { FaceSelection } from '../fv/flowReader.js';
import { describePatch } from '../mesh/localMesh.js';
import { type Extraction, lineTable, planeTable, sectionTable, type Table } from '../output/extraction.js';
import { finest } from '../output/finest.js';
import { usualPlane } from '../output/slices.js';
import { spanLoads } from '../output/spanLoads.js';
import { InputError } from '../support/errors.js';
import { describePoint } from '../support/vector.js';
import type { Member } from './member.js';
import type { Outcome } from './protocol.js';
import type { Simulation } from './simulation.js';
import { evaluateStart } from './wrapUp.js';

export function extract(simulation: Simulation, extraction: Extraction): Outcome {
  const { members, start } = simulation;
  const member = members[extraction.member ?? 0];
  const { scene, restart, context } = member;
  const signature = problemSignature(scene.settings);
  if ((restart?.header.problemSignature ?? signature) !== signature)
    throw new InputError({
      file: scene.settings.source,
      message: 'its equations or conditions are not those with which the checkpoint was written',
      remedy: 'Undo the edit, or run the case again.',
    });
  // The case adds its averages to every list.
  const { output } = scene.settings;
  const asked = (requests: readonly VariableRequest[]): VariableRequest[] =>
    requests.filter(({ label }) => extraction.variables?.includes(label));
  const volumeVariables = extraction.variables ? asked(output.volumeVariables) : output.volumeVariables;
  scene.settings = {
    ...scene.settings,
    output: { ...output, volumeVariables, surfaceVariables: asked(output.surfaceVariables) },
  };
  evaluateStart(simulation);

  const tables = tabulate(member, extraction);
  if (context.communicator.rank === 0) {
    const rows = tables.flatMap((table) => Array.from(table[0][1], (_, row) => table.map(([, column]) => column[row])));
    writeCsv(extraction.path, [tables[0].map(([name]) => name), ...rows]);
    context.link.note('info', `Wrote ${extraction.path} (${rows.length} rows, of cycle ${start.cycle})`);
  }
  const idle = { seconds: 0, count: 0 };
  const stages = { solving: idle, reporting: idle, output: idle };
  return { state: 'completed', cycle: start.cycle, stages, cells: scene.mesh.totalCells, residuals: 1 };
}

function tabulate(member: Member, extraction: Extraction): Table[] {
  const { context } = member;
  const scene = extraction.kind === 'line' ? member.scene : finest(member.scene);
  const misses = (what: string): InputError =>
    new InputError({
      message: `${what} misses the ${extraction.kind === 'section' ? 'surface' : 'mesh'}`,
      remedy: "Give positions in metres, after 'scale'. mesh_info prints the mesh's bounds.",
    });
  if (extraction.kind === 'line') {
    const { table, outside } = lineTable(scene, extraction.from, extraction.to, extraction.points);
    if (outside === extraction.points) throw misses('the line');
    if (outside > 0) context.link.note('warning', `${outside} points are outside the mesh, and have 'inside' 0.`);
    return [table];
  }
  const faces = chooseFaces({ ...member, scene }, extraction);
  if (extraction.kind === 'loads') {
    if (isAtRest(scene.settings))
      throw new InputError({
        file: scene.settings.source,
        where: 'reference',
        message: 'loads need a dynamic pressure, and it is at rest',
        remedy: "Use 'section' for the pressure.",
      });
    return [spanLoads(scene, faces, usualPlane(scene, faces, { normal: extraction.span }).normal, extraction.strips)];
  }
  return extraction.planes.map((given, k) => {
    const plane = usualPlane(scene, faces, given);
    const named = `through ${describePoint(scene.units.worldPosition(plane.point))}, normal to ${describePoint(plane.normal)}`;
    const table = extraction.kind === 'section' ? sectionTable(scene, faces, plane) : planeTable(scene, plane);
    if (context.communicator.rank === 0 && table[0][1].length === 0) throw misses(`the plane ${named},`);
    context.link.note('info', `Plane ${k + 1}: ${named}`);
    return [['plane', Array.from(table[0][1], () => k + 1)], ...table];
  });
}

function chooseFaces({ scene: { mesh, flow }, walls, loaded }: Member, { kind, zones }: Extraction): FaceSelection {
  const refuse = (message: string): InputError =>
    new InputError({
      where: '--zones',
      message,
      remedy: `Choose among ${listed(mesh.patches.map(describePatch), 'and')}.`,
    });
  const named = zones?.flatMap((zone) => {
    const patches = mesh.patches.filter((patch) => zoneIds([zone], loaded.zones).includes(patch.zone));
    if (patches.length === 0) throw refuse(`the mesh has no boundary zone '${zone}'`);
    return patches;
  });
  const chosen = [...new Set(named ?? walls.filter((patch) => !flow.isPlane(patch)))];
  if (chosen.length === 0 && kind !== 'plane') throw refuse('the case has no wall');
  return flow.selectFaces(chosen);
}
