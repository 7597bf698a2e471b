/** `su2convert`: an SU2 mesh to a zCFD one. */
import { readSu2 } from '../formats/su2.js';
import { buildFaceMesh } from '../mesh/buildFaces.js';
import { runCommand } from './command.js';
import { meshOptions, saveMesh } from './meshOutput.js';

await runCommand('su2convert', async (parser) => {
  const { input, output, plane, depth, layers, scale } = await parser
    .command('$0 <input> <output>', 'Convert an SU2 mesh to a zCFD mesh')
    .positional('input', { type: 'string', demandOption: true, describe: 'A 2D or 3D .su2 file, gzipped or not' })
    .positional('output', { type: 'string', demandOption: true, describe: 'The .h5 file; a _zone.py goes beside it' })
    .options(meshOptions)
    .parseAsync();
  const elements = await readSu2(input);
  await saveMesh(output, buildFaceMesh(elements, { plane, depth, layers, scale, file: input }));
  if (elements.cellZone) console.log("The file's zones are now cell zones. No face joins one to another.");
});
