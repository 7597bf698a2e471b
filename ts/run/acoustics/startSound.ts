/** Gives an acoustic run its mean flow, sponge and sources, and its first state. */
import { AcousticScheme } from '../../acoustics/acousticScheme.js';
import type { Stateful } from '../../discretisation/stateful.js';
import { stableCfl } from '../../marching/stability.js';
import { FrpmFiles } from '../../output/acoustics/frpmFiles.js';
import { Microphones } from '../../output/acoustics/microphones.js';
import { hasPart, restoreParts } from '../../output/checkpointFile.js';
import { type Clock, type Observer, timeAfter } from '../../output/observer.js';
import { allGatherData } from '../../parallel/communicator.js';
import { countingFrom } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { brief, describePoint, vectorAt } from '../../support/vector.js';
import type { ReportedMesh } from '../member.js';
import { monitorPositions } from '../monitorCells.js';
import { buildFrpm } from './frpmSources.js';
import { findInitialWaves, findMeanFlow } from './meanFlow.js';
import { loadRansFlow } from './ransFlow.js';
import { findRecordedSource } from './recordedSources.js';
import type { SoundMesh } from './soundMesh.js';
import { laySponge, warnOfMuffling } from './sponge.js';
import { findRims, findVolumeSource } from './userSources.js';

export interface Sound {
  /** What the checkpoint must hold, beside the mesh's other parts. */
  readonly parts: readonly Stateful[];
  readonly observers: readonly Observer[];
}

/** Collective. Nothing, for a flow. `others` are the parts that a restart restores along with these. */
export async function startSound(
  reported: ReportedMesh,
  start: Clock,
  others: readonly Stateful[],
): Promise<Sound | undefined> {
  const { scheme, scene, solution, files } = reported;
  const [{ acoustics }, { stepping }] = [scene.settings.equations, scene.settings.marching];
  if (!(scheme instanceof AcousticScheme) || !acoustics || stepping.kind === 'steady') return undefined;
  const [{ timeStep }, { device }] = [stepping, scheme.place];
  const mesh: SoundMesh = {
    ...reported,
    scheme,
    acoustics,
    timeStep,
    timeAt: (steps) => timeAfter(start, timeStep, steps),
  };

  const rans = acoustics.rans && (await loadRansFlow(mesh, acoustics.rans));
  const mean = findMeanFlow(mesh, acoustics.mapsMeanFlow ? rans : undefined);
  scheme.setMean(mean);
  if (acoustics.propagates) {
    listShortestSteps(mesh);
    laySponge(mesh);
  }
  const frpm = acoustics.frpm.map((domain, k) => buildFrpm(mesh, domain, k + 1, rans));
  const held = frpm.filter((source) => source !== undefined);
  scheme.passes.rims = findRims(mesh);
  scheme.passes.sources = [...held, ...findVolumeSource(mesh), ...findRecordedSource(mesh)];
  warnOfSilence(mesh);
  warnOfMuffling(mesh);

  const waves: Stateful = {
    partName: 'waves',
    save: (part) => scheme.saveState(part, 'state', solution.state),
    restore: (part) => scheme.restoreState(part, 'state', solution.state),
  };
  const eddies = held.map(({ turbulence }) => turbulence);
  if (mesh.restart) restore(mesh, waves, [...eddies, ...others]);
  else device.upload(solution.state, findInitialWaves(mesh, mean));
  frpm.forEach((source, k) => {
    if (mesh.restart?.keepsHistory && source && !source.turbulence.isRestored)
      mesh.site.note(
        'warning',
        `${acoustics.frpm[k].where}: its settings are not the checkpoint's, so its eddies jump.`,
      );
  });
  scheme.beginStep(start.realTimeStep);

  const isFirst = scene.communicator.rank === 0;
  return {
    parts: [waves, ...eddies],
    observers: [
      ...(acoustics.propagates ? [new Microphones(scene, files, monitorPositions(scene.settings, scene.units))] : []),
      ...(isFirst ? held : []).map(
        (source, k) => new FrpmFiles(scene, files, device, acoustics.frpm[k], source, mesh.timeAt),
      ),
    ],
  };
}

function restore({ restart, storage, scene }: SoundMesh, waves: Stateful, history: readonly Stateful[]): void {
  const [{ path, keepsHistory }, parts] = [restart!, [waves]];
  if (!hasPart(path, waves.partName))
    throw new InputError({
      file: path,
      message: "this is not an acoustic run's checkpoint",
      remedy: "Set 'restart' to False. To take a mean flow from it, name its case in 'rans case name'.",
    });
  if (keepsHistory) parts.push(...history);
  restoreParts(
    path,
    scene.communicator,
    scene.mesh,
    parts.map((part) => storage!.around(part)),
  );
}

/** Collective. */
function listShortestSteps({ scheme, scene, site, acoustics: { shortestStepsShown: count } }: SoundMesh): void {
  const [{ units, mesh, settings, communicator }, { layout }] = [scene, scheme.subcells];
  const unitSteps = scheme.place.device.download(scheme.unitStep);
  const cfl = stableCfl(settings.marching.stages);
  const stepOf = (cell: number): number => cfl * unitSteps[layout.firstRow('nodes', cell)] * units.time;
  const steps = Float64Array.from(mesh.cellIds, (_, cell) => Number(stepOf(cell).toPrecision(6)));
  const cells = countingFrom(0, mesh.cellCount)
    .sort((a, b) => steps[a] - steps[b] || mesh.cellIds[a] - mesh.cellIds[b])
    .slice(0, count);
  const centres = units.worldPositions(scene.flow.selectCells(cells).read('centre'));
  const own = Array.from(cells, (cell, k) => ({
    step: steps[cell],
    id: mesh.cellIds[cell],
    centre: vectorAt(centres, k),
  }));
  const shortest = allGatherData(communicator, own)
    .flat()
    .sort((a, b) => a.step - b.step || a.id - b.id)
    .slice(0, count);
  if (count > 0) site.note('info', 'The smallest stable time steps:');
  for (const { step, id, centre } of shortest)
    site.note('info', `  ${brief(step)} s in cell ${id} at ${describePoint(centre)}`);
}

function warnOfSilence({ site: { settings, conditions, note }, acoustics }: SoundMesh): void {
  const vibrates = conditions.some((condition) => condition.type === 'wall' && condition.vibration);
  const { frpm, volumeSource, recording } = acoustics;
  if (frpm.length === 0 && !vibrates && !(volumeSource ?? recording ?? settings.initial.func ?? settings.restart))
    note(
      'warning',
      "nothing makes a sound. Add an 'FRPM_1', a 'volume source', a wall's 'normal velocity' or an 'initial' function.",
    );
}
