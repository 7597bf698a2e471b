/** The top level of the control dictionary. */
import { boundaryBlock } from './boundaries.js';
import { conditionBlock } from './conditions.js';
import { equationKeys } from './equations.js';
import { fluidZoneBlock } from './fluidZones.js';
import { fsiBlock } from './fsi.js';
import { foreignSolver, marchingBlock } from './marching.js';
import { defaultMaterial, materialBlock } from './material.js';
import { modalBlock } from './modalModel.js';
import { outputBlock } from './output.js';
import { oversetKeys } from './overset.js';
import { reportBlock } from './report.js';
import { restartKeys } from './restart.js';
import { block, numbered, setting } from './rules.js';
import { placementMatrix, transformBlock } from './transforms.js';
import { choice, either, factors, flag, func, name } from './values.js';

const initialBlock = block({
  name: setting(name.prefault('IC_1'), 'The condition that fills the mesh.'),
  func: setting(func.optional(), 'f(**kwargs) changes the pressure, temperature or velocity of each cell.'),
});

export const rootBlock = block({
  ...equationKeys,
  'time marching': setting(marchingBlock, 'How the solution advances.'),
  material: setting(
    either(name, materialBlock).prefault(defaultMaterial),
    "The gas, or the name of a top-level key that holds it. 'air' needs no such key.",
  ),
  IC_n: numbered(conditionBlock),
  reference: setting(name.prefault('IC_1'), "The condition that scales coefficients and anchors Sutherland's law."),
  initial: setting(either(name, initialBlock).optional(), 'The flow at the start; by default the reference condition.'),
  BC_n: numbered(boundaryBlock),
  scale: setting(
    either(factors, func).prefault([1, 1, 1]),
    "Turns the mesh's coordinates into metres: a factor for each axis, or f([x, y, z]).",
  ),
  ...restartKeys,
  report: setting(reportBlock.prefault({}), 'What the report file holds.'),
  'write output': setting(outputBlock.prefault({}), 'Visualisation files and checkpoints.'),
  units: setting(choice({ SI: 'SI' }).prefault('SI'), 'The units of every value.'),
  safe: setting(flag.prefault(false), 'Check every stage, and write out a state that fails.'),
  FZ_n: numbered(fluidZoneBlock),
  TR_n: numbered(transformBlock),
  'mesh transform matrix': placementMatrix,
  fsi: fsiBlock,
  'modal model': modalBlock,
  ...oversetKeys,
  partitioner: setting(
    choice({ metis: 'metis' }).prefault('metis'),
    "Our own multilevel k-way scheme, of METIS's kind.",
  ),
  'linear solver options': foreignSolver,
});
