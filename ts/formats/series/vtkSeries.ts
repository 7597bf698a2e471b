/** VTK's XML files: a piece from each rank, an index of the pieces, and a .pvd of the steps. */
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Surface, TypedCells } from '../../mesh/surface.js';
import { countingFrom } from '../../support/arrays.js';
import { cellType } from '../vtk/cellFaces.js';
import { readPvd, writePieceIndex, writePvd } from '../vtk/collections.js';
import { writeVtu } from '../vtk/volume.js';
import { writeXmlSurface } from '../vtk/writeSurface.js';
import { type Frame, type Series, type SeriesFormat, stepFile } from './frame.js';

const listOf = ({ folder, name }: Series): string => join(folder, `${name}.pvd`);

export function piecePath(frame: Frame, rank: number, ending = frame.shape === 'volume' ? 'vtu' : 'vtp'): string {
  return join(frame.folder, stepFile(frame, `${frame.ranks ? `_${rank}` : ''}.${ending}`));
}

/** ParaView draws no point that is in no cell. */
function cellsBesideFaces({ points, faceNodes, otherCells }: Surface): TypedCells | undefined {
  if (otherCells || faceNodes.length > 0) return otherCells;
  const count = points.length / 3;
  return { types: Int32Array.of(cellType.vertices), start: Uint32Array.of(0, count), nodes: countingFrom(0, count) };
}

export const vtkSeries: SeriesFormat = {
  splitsSurfaces: true,
  writeVolume: (frame, rank, mesh, arrays) => writeVtu(piecePath(frame, rank), mesh, arrays, mesh),
  writeSurface(frame, rank, surface) {
    const others = cellsBesideFaces(surface);
    const [ending, type] = others ? (['vtu', 'UnstructuredGrid'] as const) : (['vtp', 'PolyData'] as const);
    writeXmlSurface(piecePath(frame, rank, ending), surface, type, 'binary', others);
  },
  complete(frame) {
    const { folder, ranks, shape, arrays } = frame;
    const ending = shape === 'volume' || (shape === 'probe' && existsSync(piecePath(frame, 0, 'vtu'))) ? 'vtu' : 'vtp';
    if (!ranks) return stepFile(frame, `.${ending}`);
    const index = stepFile(frame, `.p${ending}`);
    writePieceIndex(
      join(folder, index),
      ranks.map((rank) => basename(piecePath(frame, rank))),
      arrays,
    );
    return index;
  },
  readList: (series) => readPvd(listOf(series)),
  writeList: (series, entries) => writePvd(listOf(series), entries),
};
