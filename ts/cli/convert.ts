/** The commands that convert a mesh to zCFD's format. They differ only in the format that they expect. */
import { basename, join, resolve } from 'node:path';
import { findCompanion } from '../formats/companion.js';
import { type MeshFormat, readForeignMesh } from '../formats/meshFormats.js';
import { buildFaceMesh } from '../mesh/buildFaces.js';
import { makeFolder } from '../support/files.js';
import { runCommand } from './command.js';
import { meshOptions, outputStem, saveMesh } from './meshOutput.js';

interface Converter {
  readonly format?: MeshFormat;
  readonly input: string;
  readonly map?: string;
  readonly example: string;
}

const converters: Readonly<Record<string, Converter>> = {
  mesh_convert: {
    input: 'a mesh of any known format, or an OpenFOAM case',
    map: '.mapbc, .nmf or .bmap',
    example: 'wing.cas wing.h5 --scale 0.001',
  },
  fluent_convert: { format: 'fluent', input: 'a Fluent .msh or .cas file', example: 'wing.cas wing.h5' },
  foamTozCFD: { format: 'foam', input: 'an OpenFOAM case, by default the working folder', example: 'pipeCase pipe.h5' },
  cgnsconvert: { format: 'cgns', input: 'a CGNS file', example: 'wing.cgns wing.h5' },
  ccmconvert: { format: 'ccm', input: 'a STAR-CCM+ .ccm file', example: 'car.ccm car.h5' },
  ugridconvert: { format: 'ugrid', input: 'a UGRID file', map: '.mapbc', example: 'wing.lb8.ugrid wing.h5 wing.mapbc' },
  tauconvert: { format: 'tau', input: 'a TAU primary grid', map: '.bmap', example: 'wing.grid wing.h5 wing.bmap' },
  su2convert: { format: 'su2', input: 'an SU2 mesh', example: 'naca0012.su2 naca0012.h5 --plane xz' },
  cba_convert: { format: 'cba', input: 'a CBA .blk or .cba file', example: 'rae2822.blk rae2822.h5' },
  gmsh_convert: { format: 'gmsh', input: 'a Gmsh .msh file', example: 'duct.msh duct.h5' },
  plot3d_convert: { format: 'plot3d', input: 'a Plot3D grid', map: '.nmf', example: 'plate.p3d plate.h5 plate.nmf' },
};

const foamFolder = 'zCFDInterface';

export function convert(name: string): Promise<void> {
  const { format, ...described } = converters[name];
  const words = format === 'foam' ? '[input] [output]' : `<input> <output>${described.map ? ' [map]' : ''}`;
  return runCommand(name, async (parser) => {
    parser
      .command(`$0 ${words}`, `Convert ${described.input}. The input may be gzipped.`)
      .positional('input', { type: 'string', describe: 'The mesh to convert' })
      .positional('output', { type: 'string', describe: 'The .h5 file; a _zone.py goes beside it' })
      .example(`$0 ${described.example}`, '');
    if (described.map)
      parser.positional('map', { type: 'string', describe: `The ${described.map} file that names its boundaries` });
    const given = await parser.options(meshOptions).parseAsync();
    const { input = '.', output, map } = given as Partial<Record<'input' | 'output' | 'map', string>>;
    const target = output ?? join(input, foamFolder, `${basename(resolve(input))}.h5`);
    outputStem(target, input);

    // zCFD's ugridconvert makes every boundary a wall unless it is given a map.
    const beside = format === 'ugrid' && !map ? findCompanion(input, '.mapbc') : undefined;
    const {
      source,
      title,
      map: used,
    } = await readForeignMesh(input, { format, map: format === 'ugrid' ? (map ?? null) : map });
    const built = buildFaceMesh(source, { ...given, file: input });
    console.log(`Read ${input} as ${title}${used ? `, with ${used}` : ''}\n`);
    if (output === undefined) makeFolder(join(input, foamFolder));
    await saveMesh(target, built);
    if (beside) console.log(`${beside} was not used. Give it after the output, for the boundaries' names and types.`);
  });
}
