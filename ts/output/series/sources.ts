/** What each series shows: the cells, the faces of one type of boundary, or the points of a user's surface. */
import type { VariableRequest } from '../../config/case.js';
import type { ArrayDescription, DataArray, Series } from '../../formats/series/frame.js';
import { copyNodes } from '../../mesh/arrangePart.js';
import type { Patch } from '../../mesh/localMesh.js';
import type { NamedValues, Surface } from '../../mesh/surface.js';
import { eachRanks } from '../../parallel/communicator.js';
import { gatherSurface } from '../../parallel/gatherSurface.js';
import { pickRows } from '../../support/arrays.js';
import type { Scene } from '../observer.js';
import { Probes } from '../probes.js';
import { CellSample, FaceSample } from '../sample.js';
import { describeValues, evaluate } from '../variableValues.js';

export interface Source extends Omit<Series, 'folder'> {
  /** Collective. This rank's part of the present flow, if it writes one. */
  readonly take: () =>
    { kind: 'volume'; values: DataArray['values'][] } | { kind: 'surface'; surface: Surface } | undefined;
}

/** Is 1 at the points that are in the mesh. */
export const insideArray = 'inside';

const described = (variables: readonly VariableRequest[]): ArrayDescription[] =>
  variables.map(({ name, label }) => ({ name: label, ...describeValues(name) }));

function named(
  arrays: readonly ArrayDescription[],
  values: readonly (Float64Array | Int32Array)[],
): Map<string, NamedValues> {
  return new Map(
    arrays.map(({ name, components, type }, k) => [
      name,
      { components, values: new Float64Array(values[k]), whole: type === 'Int32' },
    ]),
  );
}

export function volumeSource(scene: Scene): Source {
  const { settings, flow, communicator } = scene;
  const variables = settings.output.volumeVariables;
  const values = variables.map(
    ({ name }) =>
      function* () {
        for (const batch of flow.cellBatches()) yield evaluate(name, new CellSample(scene, batch));
      },
  );
  return {
    name: settings.name,
    shape: 'volume',
    arrays: described(variables),
    ranks: communicator.size > 1 ? Array.from({ length: communicator.size }, (_, rank) => rank) : undefined,
    take: () => ({ kind: 'volume', values }),
  };
}

/** Collective. Unless it is `split`, rank 0 writes it all. */
export function boundarySource(scene: Scene, type: string, patches: readonly Patch[], split: boolean): Source {
  const { settings, mesh, flow, units, communicator } = scene;
  const selection = flow.selectFaces(patches);
  const { faces } = selection;
  const holders = [...eachRanks(communicator, faces.length)].flatMap((count, rank) => (count > 0 ? rank : []));
  const asked = settings.output.surfaceVariables;
  // Post-processing scripts pick faces by zone.
  const variables = asked.some(({ label }) => label === 'zone')
    ? asked
    : [...asked, { name: 'zone', label: 'zone' } as const];
  const arrays = described(variables);
  return {
    name: `${settings.name}_${type}`,
    shape: 'boundary',
    arrays,
    ranks: split && communicator.size > 1 ? holders : undefined,
    take() {
      const sample = new FaceSample(scene, selection);
      const { nodes, nodeIds, faceStart, faceNodes } = copyNodes(mesh, faces);
      const own = {
        points: units.worldPositions(nodes),
        faceStart,
        faceNodes,
        pointArrays: new Map(),
        faceArrays: named(
          arrays,
          variables.map(({ name }) => evaluate(name, sample)),
        ),
      };
      const surface = split ? own : gatherSurface(communicator, own, pickRows(mesh.faceIds, faces), nodeIds);
      return surface.faceNodes.length > 0 ? { kind: 'surface', surface } : undefined;
    },
  };
}

/** Collective. */
export function probeSource(scene: Scene, name: string, given: Surface): Source & { readonly outside: number } {
  const { settings, communicator } = scene;
  const probes = new Probes(scene, given.points);
  const variables = settings.output.volumeVariables.filter(({ label }) => label !== insideArray);
  const arrays = [...described(variables), { name: insideArray, components: 1, type: 'Int32' } as const];
  return {
    name: `${settings.name}_interpolate_${name}`,
    shape: 'probe',
    arrays,
    outside: probes.outside,
    take() {
      const values = [...probes.at(variables.map(({ name }) => name)), probes.inside];
      if (communicator.rank > 0) return undefined;
      return { kind: 'surface', surface: { ...given, pointArrays: named(arrays, values), faceArrays: new Map() } };
    },
  };
}
