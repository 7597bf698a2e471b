/** Reads a surface, or a cloud of points, from a file of any known format. Its content says which, not its name. */
import { gunzipSync } from 'node:zlib';
import type { Surface } from '../mesh/surface.js';
import { InputError, messageOf, problemsOf, throwIfAny } from '../support/errors.js';
import { beginningOf, bufferBytes, type Bytes, bytesAt, copyAgain, fileBytes } from './bytes.js';
import { isHdf5 } from './hdf5.js';
import { readableSize } from './inputFile.js';
import { plyAsSurface } from './ply/plySurface.js';
import { readPly } from './ply/readPly.js';
import { isStl, readStl } from './stl.js';
import { isGzipped, wideEncoding } from './unpacked.js';
import { readLegacyVtk } from './vtk/readLegacy.js';
import { readVtkSurface } from './vtk/readSurface.js';

const largestWhole = 2 ** 31 - 1;

const readers = {
  ply: (bytes) => plyAsSurface(readPly(bytes), bytes.file),
  stl: readStl,
  vtk: (bytes) => (isLegacyVtk(beginningOf(bytes)) ? readLegacyVtk(bytes) : readVtkSurface(whole(bytes), bytes.file)),
} satisfies Record<string, (bytes: Bytes) => Surface>;

const isLegacyVtk = (beginning: string): boolean => /^# vtk DataFile/i.test(beginning);

export function surfaceFormatOf(bytes: Bytes): keyof typeof readers | undefined {
  const beginning = beginningOf(bytes);
  if (isLegacyVtk(beginning) || beginning.slice(0, 4096).includes('<VTKFile')) return 'vtk';
  if (/^ply[ \t]*[\r\n]/i.test(beginning)) return 'ply';
  return isStl(bytes) ? 'stl' : undefined;
}

/** `shown` is the file as the user named it. */
export function readSurface(path: string, shown = path): Surface {
  return withSurfaceFile(path, shown, surfaceIn);
}

export function surfaceIn(bytes: Bytes): Surface {
  const format = surfaceFormatOf(bytes);
  if (format) return readers[format](bytes);
  const remedy = isHdf5(beginningOf(bytes))
    ? "For a mesh's boundary, make a surface with surface_convert."
    : 'Check the name, or open it in ParaView and save it as .vtp.';
  throw new InputError({
    file: bytes.file,
    message: 'this is not a PLY, STL or VTK file (.vtp, .vtu or .vtk)',
    remedy,
  });
}

/** Ranks cannot wait for a stream, so a packed surface is unpacked in memory. */
export function withSurfaceFile<Result>(path: string, shown: string, use: (bytes: Bytes) => Result): Result {
  throwIfAny(problemsOf(() => readableSize(path)).map((problem) => ({ ...problem, file: shown })));
  const file = fileBytes(path, shown);
  try {
    const bytes = isGzipped(beginningOf(file)) ? bufferBytes(unzipped(file), shown) : file;
    const encoding = wideEncoding(beginningOf(bytes));
    return use(encoding ? bufferBytes(Buffer.from(new TextDecoder(encoding).decode(whole(bytes))), shown) : bytes);
  } finally {
    file.close();
  }
}

function whole(bytes: Bytes): Buffer {
  if (bytes.size <= largestWhole) return bytesAt(bytes, 0, bytes.size, 'its end');
  const remedy = 'Save it as PLY, or with only the arrays and the region that are needed.';
  throw new InputError({ file: bytes.file, message: 'the file is larger than 2 GiB', remedy });
}

function unzipped(bytes: Bytes): Buffer {
  const packed = whole(bytes);
  try {
    return gunzipSync(packed);
  } catch (error) {
    throw new InputError({
      file: bytes.file,
      message: `it cannot be unpacked (${messageOf(error)})`,
      remedy: copyAgain,
    });
  }
}
