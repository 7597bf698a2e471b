/** The units and the clock that all the cases of a run start from. */
import type { Case } from '../config/case.js';
import { densityOf, type Scales, Units } from '../config/units.js';
import type { Clock } from '../output/observer.js';
import type { Problem } from '../support/errors.js';
import { brief } from '../support/vector.js';
import { chooseOrigin, type LoadedMesh, moveOrigin } from './loadMesh.js';
import { beginning, type Restart } from './restart.js';

type Levels = Omit<Scales, 'origin'>;

const levelsOf = ({ reference, material }: Case): Levels => ({
  density: densityOf(reference, material),
  pressure: reference.pressure,
});

const describeClock = ({ cycle, time }: Clock): string => `cycle ${cycle}${time > 0 ? ` (${brief(time)} s)` : ''}`;

/** Collective. Also moves the meshes to the origin chosen. `problems` has the cases that cannot start so. */
export function agreeOnStart(
  meshes: readonly LoadedMesh[],
  restarts: readonly (Restart | undefined)[],
): { units: Units; start: Clock; problems: Problem[] } {
  const [{ context, settings: lead }] = meshes;
  // A solution that is not converted holds the run to the units in which it was stored.
  const demands = restarts.map((restart, k): (Levels & Partial<Scales>) | undefined =>
    restart?.mapping && restart.header.scales ? undefined : restart && (restart.scales ?? levelsOf(meshes[k].settings)),
  );
  const chosen: Levels & Partial<Scales> = demands.find(Boolean) ?? levelsOf(lead);
  const origin =
    chosen.origin ??
    chooseOrigin(
      context.communicator,
      meshes.map(({ mesh }) => mesh),
    );
  for (const { mesh } of meshes) moveOrigin(mesh, origin);

  const clocks = restarts.map((restart) => restart?.start ?? beginning);
  const problems = meshes.flatMap(({ settings }, k): Problem[] => {
    const place = { file: settings.source, where: 'restart' };
    if (clocks[k].cycle !== clocks[0].cycle || clocks[k].time !== clocks[0].time) {
      const message = `this case starts after ${describeClock(clocks[k])}, and ${lead.source} after ${describeClock(clocks[0])}`;
      return [
        {
          ...place,
          message,
          remedy: "Restart every case from one run, or set 'restart ignore history' to count from zero.",
        },
      ];
    }
    const { density, pressure } = demands[k] ?? chosen;
    if (density === chosen.density && pressure === chosen.pressure) return [];
    const message = "its checkpoint was made with another reference condition than an earlier case's";
    return [{ ...place, message, remedy: "Set 'interpolate restart', which converts it." }];
  });
  return { units: new Units({ ...chosen, origin }, lead.material), start: clocks[0], problems };
}
