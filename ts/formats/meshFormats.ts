/** The formats that can be converted, and how to tell which one a file has. */
import type { ElementMesh } from '../mesh/elementMesh.js';
import type { FacedMesh } from '../mesh/sourceMesh.js';
import { InputError, unlessRefused } from '../support/errors.js';
import { isFolder } from '../support/paths.js';
import { readBmap, readMapbc } from './boundaryMaps.js';
import { beginningOf, type Bytes, faultAt, isText } from './bytes.js';
import { readCba } from './cba.js';
import { readCcm } from './ccm.js';
import { readCgns } from './cgns/readCgns.js';
import { findCompanion } from './companion.js';
import { readFluent } from './fluent/readFluent.js';
import { readFoam } from './foam/readFoam.js';
import { readGmsh } from './gmsh.js';
import { isHdf5, loadHdf5, readHdf5 } from './hdf5.js';
import { isClassicNetcdf, withNetcdf } from './netcdf.js';
import { readNeutralMap } from './neutralMap.js';
import { isPlot3d, readPlot3d } from './plot3d.js';
import { readSu2 } from './su2.js';
import { surfaceFormatOf } from './surfaceFile.js';
import { readTau, tauSignature } from './tau.js';
import { isAdf, readAdf } from './trees/adf.js';
import { withTree } from './trees/openTree.js';
import { childNamed } from './trees/treeNode.js';
import { isBinaryUgrid, readUgrid } from './ugrid.js';
import { type Input, withInput } from './unpacked.js';

type Source = ElementMesh | FacedMesh;

interface Format {
  readonly title: string;
  /** The ending of the file that names its boundaries, if it has one. */
  readonly mapEnding?: string;
  readonly read: (input: Input, map?: string) => Source | Promise<Source>;
}

const readMap = async <Map>(path: string | undefined, read: (bytes: Bytes) => Map): Promise<Map | undefined> =>
  path === undefined ? undefined : withInput(path, read);

const fileFormats = {
  fluent: { title: 'Fluent', read: readFluent },
  su2: { title: 'SU2', read: readSu2 },
  gmsh: { title: 'Gmsh', read: readGmsh },
  cba: { title: 'CBA', read: readCba },
  cgns: { title: 'CGNS', read: (input) => withTree(input, readCgns) },
  ccm: { title: 'STAR-CCM+', read: (input) => withTree(input, readCcm) },
  ugrid: {
    title: 'UGRID',
    mapEnding: '.mapbc',
    read: async (input, map) => readUgrid(input, await readMap(map, readMapbc)),
  },
  plot3d: {
    title: 'Plot3D',
    mapEnding: '.nmf',
    read: async (input, map) => readPlot3d(input, await readMap(map, readNeutralMap)),
  },
  tau: {
    title: 'TAU',
    mapEnding: '.bmap',
    async read(input, path) {
      const map = await readMap(path, readBmap);
      return withNetcdf(input, (file) => readTau(file, map));
    },
  },
} satisfies Record<string, Format>;

type FileFormat = keyof typeof fileFormats;
export type MeshFormat = FileFormat | 'foam';

export interface ReadOptions {
  /** By default the content tells. */
  readonly format?: MeshFormat;
  /** The file that names the boundaries. By default one that lies beside the mesh; with null, none. */
  readonly map?: string | null;
}

export async function readForeignMesh(
  file: string,
  { format, map }: ReadOptions = {},
): Promise<{ source: Source; title: string; map?: string }> {
  const refuseMap = (title: string): InputError =>
    new InputError({
      file: map ?? undefined,
      message: `${title}'s format has no further file`,
      remedy: 'Leave it out.',
    });
  if (format === 'foam' || (!format && isFolder(file))) {
    if (map) throw refuseMap('OpenFOAM');
    return { source: await readFoam(file), title: 'OpenFOAM' };
  }
  return withInput(file, async (input) => {
    const signed = await bySignature(input);
    if (format && signed && signed !== format) {
      const message = `this is ${fileFormats[signed].title}'s format, and not ${fileFormats[format].title}'s`;
      throw new InputError({ file, message, remedy: 'Convert it with mesh_convert.' });
    }
    const { title, mapEnding, read }: Format = fileFormats[format ?? signed ?? byNumbers(input)];
    if (map && !mapEnding) throw refuseMap(title);
    const used = map === null || !mapEnding ? undefined : (map ?? findCompanion(file, mapEnding));
    return { source: await read(input, used), title, map: used };
  });
}

async function bySignature(input: Input): Promise<FileFormat | undefined> {
  const beginning = beginningOf(input);
  if (isHdf5(beginning)) return inHdf5(input);
  if (isAdf(beginning)) return childNamed(readAdf(input), 'States') ? 'ccm' : 'cgns';
  if (isClassicNetcdf(beginning)) return 'tau';
  if (/^\s*\$(MeshFormat|Comments|NOD)/.test(beginning)) return 'gmsh';
  if (/^\s*\(\s*\d+[\s("]/.test(beginning)) return 'fluent';
  if (/^[ \t]*(NDIME|NZONE)[ \t]*=/im.test(beginning)) return 'su2';
  const surface = surfaceFormatOf(input);
  if (!surface) return undefined;
  const remedy =
    'The solver needs a volume mesh in one of the formats that docs/converters.md lists. surface_convert converts surfaces.';
  throw new InputError({
    file: input.file,
    message: `${surface.toUpperCase()} files are read only as surfaces`,
    remedy,
  });
}

async function inHdf5({ path, file }: Input): Promise<FileFormat> {
  await loadHdf5();
  const keys = readHdf5(path, (root) => root.keys(), file);
  if (keys.includes('meshes') || keys.includes('settings')) {
    const remedy =
      "In Fluent, enter '/file/cff-files no' and then '/file/write-case', or in Meshing '/file/write-mesh', and convert that .cas or .msh.";
    throw new InputError({ file, message: "Fluent's HDF5 format (.msh.h5, .cas.h5) is not read", remedy });
  }
  if (keys.includes('mesh'))
    throw new InputError({
      file,
      message: 'this is a zCFD mesh already',
      remedy: 'Use it as it is, after gunzip if it is packed.',
    });
  return keys.includes(tauSignature) || keys.includes('no_of_points') ? 'tau' : 'cgns';
}

/** These hold nothing but numbers. If those fit none, a telling name still gives the right reader's message. */
function byNumbers(input: Input): FileFormat {
  const beginning = beginningOf(input);
  const lines = beginning
    .split(/[\r\n]+/)
    .map((line) => line.replace(/[#!%].*/, '').trim())
    .filter(Boolean);
  const [first, second] = [0, 1].map((k) => (lines[k] ?? '').split(/[\s,]+/));
  const areWhole = (words: readonly string[]): boolean => words.every((word) => /^\d+$/.test(word));
  const name = input.file.replace(/\.gz$/i, '');
  if (/\.ugrid$/i.test(name)) return 'ugrid';
  if (unlessRefused(() => isPlot3d(input))) return 'plot3d';
  if (/\.(blk|cba)$/i.test(name)) return 'cba';
  if (/\.(p[23]d\w*|xyz|x|g|grd)$/i.test(name)) return 'plot3d';
  if (isText(beginning) ? first.length >= 7 && areWhole(first.slice(0, 7)) : unlessRefused(() => isBinaryUgrid(input)))
    return 'ugrid';
  if (isText(beginning) && first.length === 3 && areWhole([first[0]]) && second.length === 3 && areWhole(second))
    return 'cba';
  const titles = Object.values(fileFormats).map(({ title }) => title);
  throw faultAt(
    input,
    0,
    'this is not a mesh of any known format',
    `Those are ${titles.join(', ')} and OpenFOAM. If it is one of them, its own converter says what is wrong.`,
  );
}
