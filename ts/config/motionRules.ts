/** How `moving mesh`, fluid zones, `TR_n` functions of time and structures go together. */
import type { Case } from './case.js';
import type { Findings } from './findings.js';

const movingMesh = 'time marching > moving mesh';

export function checkMotion({ marching, fluidZones, transforms, modalModels, fsi }: Case, findings: Findings): void {
  const frame = fluidZones.find(({ model }) => 'motion' in model);
  const isSteady = marching.stepping.kind === 'steady';
  const timed = transforms.find(({ takesTime }) => takesTime && !isSteady) ?? fsi ?? modalModels.at(0);
  if (marching.stepping.kind === 'global' && marching.stepping.start > 0 && (timed ?? (marching.movesMesh && frame)))
    findings.problem(
      'time marching > unsteady > start',
      'global time stepping cannot have a steady start on a mesh that moves',
      "Set it to 0, and restart from a steady run's checkpoint.",
    );
  if (marching.movesMesh && !frame && !timed)
    findings.unused(movingMesh, "no 'rotating' or 'translating' zone moves this mesh");
  if (!frame) return;
  if (marching.movesMesh && isSteady)
    findings.info(movingMesh, `a steady run leaves the mesh in place, with ${frame.key} as its frame`);
  if (marching.movesMesh && (timed ?? !isSteady)) {
    for (const { key, model } of fluidZones.filter((zone) => !('motion' in zone.model)))
      findings.problem(key, `a ${model.type} zone cannot be on a mesh that ${frame.key} moves`, stillMeshRemedy);
  } else if (timed) {
    findings.problem(
      timed.key,
      `a mesh that deforms during the run cannot have the frame ${frame.key}`,
      "Set 'moving mesh' to True, so that the zone carries the whole mesh.",
    );
  }
}

export const stillMeshRemedy = "Set 'moving mesh' to False, or put it on the still background mesh of an overset run.";
