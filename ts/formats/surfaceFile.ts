/** Reads a surface, or a cloud of points, from a file of any known format. Its content says which, not its name. */
import { readFileSync } from 'node:fs';
import type { Surface } from '../mesh/surface.js';
import { InputError, problemsOf, throwIfAny } from '../support/errors.js';
import { readableSize } from './inputFile.js';
import { readVtkSurface } from './vtk/readSurface.js';

const largestFile = 2 ** 31 - 1;
const signatureBytes = 4096;
const convert = 'Open it in ParaView and save it as .vtp, after Extract Surface if need be.';

/** `shown` is the file as the user named it. */
export function readSurface(path: string, shown = path): Surface {
  let size = 0;
  throwIfAny(problemsOf(() => (size = readableSize(path))).map((problem) => ({ ...problem, file: shown })));
  if (size > largestFile) {
    const remedy = 'Save it with compression, or with only the arrays and the region that are needed.';
    throw new InputError({ file: shown, message: 'the file is larger than 2 GiB', remedy });
  }
  const bytes = readFileSync(path);
  const start = bytes.toString('latin1', 0, signatureBytes);
  if (start.includes('<VTKFile')) return readVtkSurface(bytes, shown);
  throw new InputError({ file: shown, ...whyUnread(start, bytes) });
}

function whyUnread(start: string, bytes: Buffer): { message: string; remedy: string } {
  const other = (format: string, remedy = convert) => ({
    message: `this is ${format}, and only VTK XML files (.vtp and .vtu) are read`,
    remedy,
  });
  if (/^# vtk DataFile/i.test(start)) return other('a legacy VTK file');
  if (/^ply\s/.test(start)) return other('a PLY file');
  if (/^\s*solid\b/i.test(start) || isBinaryStl(bytes)) return other('an STL file');
  if (start.startsWith('\x89HDF')) return other('an HDF5 file');
  if (start.startsWith('\x1f\x8b')) return other('a gzip archive', 'Unpack it with gunzip.');
  return { message: 'this is not a VTK XML file (.vtp or .vtu)', remedy: `Check the name. ${convert}` };
}

/** It has no signature, but its length follows from its count of triangles. */
function isBinaryStl(bytes: Buffer): boolean {
  return bytes.length >= 84 && bytes.length === 84 + 50 * bytes.readUInt32LE(80);
}
