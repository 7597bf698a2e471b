/** The part of a checkpoint that holds a high-order solution, whose means are where finite volumes have theirs. */
import { upTo } from '../device/device.js';
import { polynomialsPart as partName } from '../dg/storage.js';
import type { Stateful } from '../discretisation/stateful.js';
import { restoreParts } from '../output/checkpointFile.js';
import type { ReportedMesh } from './member.js';

const arrayName = 'solution';

const nothing = (): void => undefined;

/** All that a mesh's checkpoint holds beside the means. */
export function storedParts({ storage, scheme, solution }: ReportedMesh, parts: readonly Stateful[]): Stateful[] {
  if (!storage) return [...parts];
  const { device, mesh } = scheme.place;
  const polynomials: Stateful = {
    partName,
    save: (writer) =>
      storage.write(writer, arrayName, solution.state.width, device.download(solution.state, upTo(mesh.cellCount))),
    restore: nothing,
  };
  return [polynomials, ...parts.map((part) => storage.around(part))];
}

/** Collective. At the mesh's nodes, if it has any and the checkpoint has more than means. */
export function readPolynomials(
  { storage, scene }: ReportedMesh,
  path: string,
  means: Float64Array,
  width: number,
): Float64Array | undefined {
  if (!storage) return undefined;
  let values: Float64Array | undefined;
  restoreParts(path, scene.communicator, scene.mesh, [
    {
      partName,
      save: nothing,
      restore: (reader) => void (values = storage.read(reader, partName, arrayName, means, width)),
    },
  ]);
  return values;
}
