/** Gives a case's mesh its first shape, and works out how it will move. All of it is collective. */
import { FieldFiles } from '../conditions/fieldFiles.js';
import type { Deformation } from '../config/case.js';
import { zoneIds } from '../config/zones.js';
import { applyTransforms } from '../motion/deformation/applyTransforms.js';
import type { DeformerContext } from '../motion/deformation/deformer.js';
import type { Course } from '../motion/meshMotion.js';
import { prescribe, rehearse } from '../motion/prescribed.js';
import { RigidPath } from '../motion/rigidPath.js';
import { Shape } from '../motion/shape.js';
import { chooseModes } from '../motion/structures/chosenModes.js';
import { HookedStructure } from '../motion/structures/hookedStructure.js';
import { ModalStructure } from '../motion/structures/modalStructure.js';
import type { Structure } from '../motion/structures/structure.js';
import { onFirstRank } from '../parallel/communicator.js';
import { brief } from '../support/vector.js';
import type { LoadedMesh } from './loadMesh.js';

type Placed = Omit<LoadedMesh, 'signature'>;

/** Undefined for a mesh that then stays as it is. */
export function setCourse(placed: Placed): Course | undefined {
  const { context, settings, mesh, conditions, zones } = placed;
  const [{ device, communicator, link }, { source, transforms, marching }] = [context, settings];
  const surroundings = { device, communicator, mesh, conditions, zones, source, note: link.note.bind(link) };
  applyTransforms(surroundings, settings, link);
  const stepping = marching.stepping.kind === 'steady' ? undefined : marching.stepping;
  const timed = transforms.filter(({ takesTime }) => stepping && takesTime);
  const all = [...timed, ...settings.modalModels, ...(settings.fsi ? [settings.fsi] : [])];
  const structures = buildStructures(placed, surroundings, (block) => holdingOthers(block, all, zones));
  const movers = [
    ...timed.map((transform) => prescribe(surroundings, holdingOthers(transform, all, zones), link)),
    ...structures,
  ];
  const shape = movers.length > 0 ? new Shape(surroundings, movers) : undefined;
  if (shape && stepping && !context.extraction) rehearse(surroundings, shape, stepping);
  const path = new RigidPath(settings, stepping?.timeStep ?? 0, communicator, link);
  return (shape ?? (stepping && path.key)) ? { path, shape, structures } : undefined;
}

/** No block may drag a surface that another moves, since their effects add up. */
function holdingOthers<Block extends Deformation>(
  block: Block,
  all: readonly Deformation[],
  zones: Placed['zones'],
): Block {
  const own = zoneIds(block.zones, zones);
  const others = all.flatMap((each) => zoneIds(each.zones, zones)).filter((zone) => !own.includes(zone));
  return { ...block, fixedZones: [...block.fixedZones, ...others] };
}

function buildStructures(
  { context, settings }: Placed,
  surroundings: DeformerContext,
  holding: <Block extends Deformation>(block: Block) => Block,
): Structure[] {
  const [{ communicator, link, directory, meshPath }, { modalModels, fsi, marching }] = [context, settings];
  const modal = modalModels.map((model) => {
    const chosen = onFirstRank(communicator, () => chooseModes(model, settings, new FieldFiles(settings, directory)));
    const listing = chosen.modes.map(({ frequency }, k) => `${chosen.numbers[k]} at ${brief(frequency)} Hz`).join(', ');
    link.note('info', `${model.key}: ${chosen.points.length / 3} points, and the modes ${listing}`);
    for (const warning of chosen.warnings) link.note('warning', `${model.key}: ${warning}`);
    return new ModalStructure(surroundings, holding(model), chosen, settings);
  });
  if (!fsi) return modal;
  return [
    ...modal,
    new HookedStructure(
      surroundings,
      holding(fsi),
      { meshPath, call: (call) => link.ask('hook', call) },
      marching.stepping,
    ),
  ];
}
