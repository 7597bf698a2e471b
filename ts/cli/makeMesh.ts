/** `make_mesh`: generates simple meshes. */
import { runCommand } from './command.js';
import { addAerofoil } from './generators/aerofoil.js';
import { addBox } from './generators/box.js';
import { addCylinder } from './generators/cylinder.js';
import { addPlate } from './generators/plate.js';
import { addTerrain } from './generators/terrain.js';

await runCommand('make_mesh', async (parser) => {
  for (const add of [addBox, addCylinder, addPlate, addAerofoil, addTerrain]) add(parser);
  await parser
    .usage("$0 <kind> <output>.h5 [options]\n\nGenerates a mesh. Run '$0 <kind> --help' for the options of a kind.")
    // Otherwise a coordinate such as -1e-3 is taken for flags.
    .parserConfiguration({ 'unknown-options-as-args': true })
    .demandCommand(1, 'name a kind of mesh: box, cylinder, plate, aerofoil or terrain')
    .recommendCommands()
    .example('$0 aerofoil naca0012.h5', 'A C-grid for inviscid flow')
    .example('$0 box cube.h5 --cells 64 64 64', 'A unit cube of hexahedra')
    .parseAsync();
});
