/** Idle keys of what a run writes, and of the acoustic solver's sources. */
import type { Case } from '../case.js';
import type { Noter, Root } from './noter.js';

export function noteOutput({ output, report, marching }: Case, root: Root, note: Noter): void {
  const given = root['write output'];
  const hasScripts = output.scripts.length > 0;
  const noFiles = output.format === 'none' && "the format is 'none'";
  const noSeries = !hasScripts && noFiles;
  const noVolume = !hasScripts && (noFiles || (!output.writeVolume && "'no volume vtk' is True"));
  const noProbes = output.probes.length === 0 && "there are no surfaces in 'volume interpolate'";
  note(given, noFiles, 'no volume vtk');
  note(given, noSeries, 'surface variables');
  note(given, !report.page && noProbes && noVolume, 'volume variables');
  note(given, !report.page && noSeries, 'variable_name_alias');
  note(given, output.averagesFrom === undefined && 'the run keeps no averages', 'average start time cycle');

  const isUnsteady = marching.stepping.kind !== 'steady';
  note(given, isUnsteady && noSeries, 'start output real time cycle', 'output real time cycle frequency');
  if (typeof given.frequency === 'number') return;
  const overruled = (key: keyof typeof given, isSet: unknown = given[key]): string | false =>
    isUnsteady && Boolean(isSet) && `'${key}' is given`;
  const olderStart = overruled('start output real time cycle', given['start output real time cycle'] !== undefined);
  const series = [
    ['volume data', noVolume],
    ['surface data', noFiles],
    ['volume interpolate', noProbes],
  ] as const;
  for (const [key, unwritten] of series) {
    note(given.frequency, unwritten || overruled('output real time cycle frequency'), key);
    note(given.frequency, unwritten || olderStart, `${key} start`);
  }
  note(given.frequency, overruled('unsteady restart file output frequency'), 'checkpoint');
}

export function noteAcoustics(
  { equations: { acoustics }, report, boundaries, initial }: Case,
  root: Root,
  note: Noter,
): void {
  if (!acoustics) return;
  const given = root.dgcaa;
  const listens = report.monitors.length > 0 || acoustics.frpm.some(({ monitors }) => monitors.length > 0);
  note(given, !listens && 'there are no monitor points', 'microphone output frequency');
  const vibrates = boundaries.some(({ boundary }) => boundary.type === 'wall' && boundary.vibration);
  note(given, !vibrates && !acoustics.volumeSource && 'no function makes sound', 'source update frequency');
  const isSilent = !acoustics.propagates && "no sound is carried under 'frpm solver only'";
  note(root, isSilent, 'sponge layer damping');
  note(given, isSilent, 'volume source', 'recorded sources');
  for (const domain of given['frpm sources'] ? [...given.FRPM_n, ...given.frpm.FRPM_n] : []) {
    const [passes, relaxation] = [
      'frpm mapped tke smoothing iterations',
      'frpm mapped tke smoothing relaxation',
    ] as const;
    const isUniform = !domain['map cfd to frpm mesh'] && !initial.condition.profile && 'k is uniform';
    note(domain, domain[passes] > 0 && isUniform, passes);
    note(domain, isUniform || (domain[passes] === 0 && 'there are no smoothing iterations'), relaxation);
  }
}
