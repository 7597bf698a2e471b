/** What each series shows: the cells, the faces of one type of boundary, or the points of a user's surface. */
import type { VariableRequest } from '../../config/case.js';
import type { VariableName } from '../../config/variables.js';
import type { ArrayDescription, DataArray, Series } from '../../formats/series/frame.js';
import { ghostTypes, hiddenCell } from '../../formats/vtk/dataArray.js';
import { copyNodes } from '../../mesh/arrangePart.js';
import type { Patch } from '../../mesh/localMesh.js';
import type { NamedValues, Surface } from '../../mesh/surface.js';
import { eachRanks } from '../../parallel/communicator.js';
import { gatherSurface } from '../../parallel/gatherSurface.js';
import { pickRows } from '../../support/arrays.js';
import { role } from '../../support/roles.js';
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
      { components, values: new Float64Array(values[k]), whole: type !== 'Float64' },
    ]),
  );
}

/** With `name` too, unless the list has it. */
function including(variables: readonly VariableRequest[], name: VariableName): readonly VariableRequest[] {
  return variables.some(({ label }) => label === name) ? variables : [...variables, { name, label: name }];
}

interface Shown {
  readonly arrays: ArrayDescription[];
  readonly formulas: ((sample: CellSample) => Float64Array | Int32Array)[];
}

/** An overset mesh shows its cells' roles, and in VTK's files hides those of which `shows` does not hold. */
function show(
  scene: Scene,
  asked: readonly VariableRequest[],
  isVtk: boolean,
  shows: (cell: number) => boolean,
): Shown {
  const variables = scene.roles ? including(asked, 'overset') : asked;
  const shown: Shown = {
    arrays: described(variables),
    formulas: variables.map(
      ({ name }) =>
        (sample) =>
          evaluate(name, sample),
    ),
  };
  if (!scene.roles || !isVtk) return shown;
  shown.arrays.push({ name: ghostTypes, components: 1, type: 'UInt8' });
  shown.formulas.push((sample) => sample.cells.map((cell) => (shows(cell) ? 0 : hiddenCell)));
  return shown;
}

export function volumeSource(scene: Scene, isVtk: boolean): Source {
  const { settings, flow, communicator } = scene;
  const { arrays, formulas } = show(
    scene,
    settings.output.volumeVariables,
    isVtk,
    (cell) => scene.roles![cell] === role.active,
  );
  const values = formulas.map(
    (formula) =>
      function* () {
        for (const batch of flow.cellBatches()) yield formula(new CellSample(scene, batch));
      },
  );
  return {
    name: settings.name,
    shape: 'volume',
    arrays,
    ranks: communicator.size > 1 ? Array.from({ length: communicator.size }, (_, rank) => rank) : undefined,
    take: () => ({ kind: 'volume', values }),
  };
}

/** Collective. Only VTK's files are `split`; otherwise rank 0 writes it all. */
export function boundarySource(scene: Scene, type: string, patches: readonly Patch[], split: boolean): Source {
  const { settings, mesh, flow, units, communicator } = scene;
  const selection = flow.selectFaces(patches);
  const { faces } = selection;
  const holders = [...eachRanks(communicator, faces.length)].flatMap((count, rank) => (count > 0 ? rank : []));
  // Post-processing scripts pick faces by zone.
  const { arrays, formulas } = show(
    scene,
    including(settings.output.surfaceVariables, 'zone'),
    split,
    (cell) => scene.owners![cell] > 0,
  );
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
          formulas.map((formula) => formula(sample)),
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
  const locate = (): Probes => new Probes(scene, given.points);
  // The points stay where they are while cells and holes pass by.
  const fixed = scene.moves || scene.roles ? undefined : locate();
  const present = (): Probes => fixed ?? scene.flow.inPassing(locate);
  const variables = settings.output.volumeVariables.filter(({ label }) => label !== insideArray);
  const arrays = [...described(variables), { name: insideArray, components: 1, type: 'Int32' } as const];
  return {
    name: `${settings.name}_interpolate_${name}`,
    shape: 'probe',
    arrays,
    outside: present().outside,
    take() {
      const probes = present();
      const values = [...probes.at(variables.map(({ name }) => name)), probes.inside];
      if (communicator.rank > 0) return undefined;
      return { kind: 'surface', surface: { ...given, pointArrays: named(arrays, values), faceArrays: new Map() } };
    },
  };
}
