/** `surface_convert`: one surface format to another, or a mesh's boundary to a surface. */
import { extname, resolve } from 'node:path';
import { beginningOf } from '../formats/bytes.js';
import { isHdf5 } from '../formats/hdf5.js';
import { findMeshFile } from '../formats/meshPath.js';
import { isCornerList, type PlyFile, stripElement } from '../formats/ply/plyFile.js';
import { plyAsSurface, surfaceAsPly } from '../formats/ply/plySurface.js';
import { readPly } from '../formats/ply/readPly.js';
import { writePly } from '../formats/ply/writePly.js';
import { fitSinglePrecision, noticedRounding, roundingStep } from '../formats/singlePrecision.js';
import { writeStl } from '../formats/stl.js';
import { surfaceFormatOf, surfaceIn, withSurfaceFile } from '../formats/surfaceFile.js';
import { writeLegacyVtk, writeXmlSurface, type XmlEncoding } from '../formats/vtk/writeSurface.js';
import { withInput } from '../formats/unpacked.js';
import { readZcfdMesh } from '../formats/zcfdMesh.js';
import { boundaryOf, type Surface, zoneArray } from '../mesh/surface.js';
import { summariseZones } from '../mesh/zones.js';
import { nameZone, parseZone, zoneIds } from '../config/zones.js';
import { listed } from '../config/spelling.js';
import { InputError } from '../support/errors.js';
import { isFile } from '../support/paths.js';
import { runCommand } from './command.js';

const plyEncodings = { binary: 'binary_little_endian', text: 'ascii', 'big-endian': 'binary_big_endian' } as const;
const xmlEncodings: readonly XmlEncoding[] = ['binary', 'text', 'base64', 'zlib'];

/** By ending. The first encoding is the default. */
const writers: Readonly<
  Record<
    string,
    { encodings: readonly string[]; write(path: string, surface: Surface, encoding: string): void } | undefined
  >
> = {
  '.ply': {
    encodings: Object.keys(plyEncodings),
    write: (path, surface, encoding) => writePly(path, surfaceAsPly(surface, plyEncodingOf(encoding))),
  },
  '.stl': {
    encodings: ['text', 'binary'],
    write: (path, surface, encoding) => writeStl(path, surface, encoding === 'binary'),
  },
  '.vtp': {
    encodings: xmlEncodings,
    write: (path, surface, encoding) => writeXmlSurface(path, surface, 'PolyData', encoding as XmlEncoding),
  },
  '.vtu': {
    encodings: xmlEncodings,
    write: (path, surface, encoding) => writeXmlSurface(path, surface, 'UnstructuredGrid', encoding as XmlEncoding),
  },
  '.vtk': {
    encodings: ['binary', 'text'],
    write: (path, surface, encoding) => writeLegacyVtk(path, surface, encoding === 'binary'),
  },
};

const plyEncodingOf = (encoding: string): PlyFile['encoding'] => plyEncodings[encoding as keyof typeof plyEncodings];

await runCommand('surface_convert', async (parser) => {
  const { input, output, encoding, zones } = await parser
    .command('$0 <input> <output>', "Convert a surface, or take a zCFD mesh's boundary as one")
    .positional('input', { type: 'string', demandOption: true, describe: 'A PLY, STL or VTK file, or a .h5 mesh' })
    .positional('output', {
      type: 'string',
      demandOption: true,
      describe: `Its ending is ${listed(Object.keys(writers), 'or')}`,
    })
    .option('encoding', {
      type: 'string',
      requiresArg: true,
      describe: 'text or binary; for PLY also big-endian; for .vtp and .vtu also base64 or zlib',
    })
    .option('zones', {
      type: 'string',
      array: true,
      requiresArg: true,
      describe: "A mesh's boundary zones, by id or name; by default all",
    })
    .example('$0 terrain.ply terrain.vtp', '')
    .example('$0 wing.h5 wing.stl --zones wing tip', "Two of a mesh's boundary zones")
    .parseAsync();
  const ending = extname(output).toLowerCase();
  const writer = writers[ending];
  const refuse = (message: string, remedy: string): InputError => new InputError({ file: output, message, remedy });
  if (!writer) throw refuse('its ending names no format', `End it in ${listed(Object.keys(writers), 'or')}.`);
  if (encoding && !writer.encodings.includes(encoding))
    throw refuse(`${ending} has no encoding '${encoding}'`, `Give ${listed(writer.encodings, 'or')}.`);
  if (resolve(input) === resolve(output)) throw refuse('the output would replace the input', 'Give it another name.');

  const { surface, ply } = await read(input, zones);
  if (ply && ending === '.ply') {
    writePly(output, { ...ply, encoding: encoding ? plyEncodingOf(encoding) : ply.encoding });
    return console.log(`Wrote ${output} (${ply.elements.map(({ name, count }) => `${name} ${count}`).join(', ')})`);
  }
  const found = surface();
  const faceCount = found.faceStart.length - 1;
  if (ending === '.stl' && faceCount === 0)
    throw refuse(`${input} has no faces, and STL holds nothing else`, 'Write PLY or VTK.');
  writer.write(output, found, encoding ?? writer.encodings[0]);
  const lost = [
    ...(ply ? leftOutOf(ply, found) : []),
    ...((found.cellCount ?? 0) > faceCount ? ['the cells that are no faces'] : []),
    ...(found.zoneNames?.size && ending !== '.ply' && (ending !== '.stl' || encoding === 'binary')
      ? ["the zones' names"]
      : []),
    ...(ending === '.stl'
      ? [...found.pointArrays.keys(), ...found.faceArrays.keys()]
          .filter((name) => name !== zoneArray || encoding === 'binary')
          .map((name) => `'${name}'`)
      : []),
  ];
  if (lost.length > 0) console.error(`Warning: ${output} is without ${listed(lost, 'and')}.`);
  const step = ending === '.stl' && encoding === 'binary' ? roundingStep(found.points) : 0;
  if (step >= noticedRounding && !fitSinglePrecision(found.points))
    console.error(
      `Warning: binary STL rounds the coordinates of ${output} to steps of up to ${step}. Text keeps them.`,
    );
  console.log(`Wrote ${output} (${found.points.length / 3} points, ${faceCount} faces)`);
});

/** A PLY file need not be a surface to be written as PLY again. */
async function read(input: string, zones?: readonly string[]): Promise<{ surface: () => Surface; ply?: PlyFile }> {
  const path = isFile(input) || extname(input) ? input : findMeshFile(input, '.');
  const found = withSurfaceFile(path, input, (bytes) => {
    if (isHdf5(beginningOf(bytes))) return undefined;
    if (zones)
      throw new InputError({
        file: input,
        message: '--zones is for a mesh, and this is not one',
        remedy: 'Leave it out.',
      });
    const content = surfaceFormatOf(bytes) === 'ply' ? readPly(bytes) : surfaceIn(bytes);
    return 'elements' in content
      ? { ply: content, surface: () => plyAsSurface(content, input) }
      : { surface: () => content };
  });
  if (found) return found;
  const mesh = await withInput(path, (unpacked) => readZcfdMesh(unpacked.path));
  const outer = summariseZones(mesh).filter(({ boundary }) => boundary);
  const ids = zones?.flatMap((given) => {
    const chosen = zoneIds([parseZone(given)], outer);
    if (chosen.length > 0) return chosen;
    const remedy = `Its boundary zones are ${listed(outer.map(nameZone), 'and')}.`;
    throw new InputError({ file: input, message: `the mesh has no boundary zone '${given}'`, remedy });
  });
  return { surface: () => boundaryOf(mesh, ids) };
}

function leftOutOf({ elements }: PlyFile, { pointArrays, faceArrays }: Surface): string[] {
  return elements.flatMap(({ name, properties }) => {
    if (name === stripElement && !elements.some((other) => other.name === 'face' && other.count > 0)) return [];
    if (name !== 'vertex' && name !== 'face') return `the element '${name}'`;
    const uneven = properties.filter(
      (property) =>
        property.list &&
        !isCornerList(name, property.name) &&
        !(name === 'face' ? faceArrays : pointArrays).has(property.name),
    );
    return uneven.map((property) => `the list '${property.name}'`);
  });
}
