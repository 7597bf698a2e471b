/** The work of writing a step, as plain data that can be handed to another thread. */
import type { DataArray, Frame, VolumePart } from '../../formats/series/frame.js';
import { type FormatName, seriesFormat } from '../../formats/series/seriesFormats.js';
import type { Surface } from '../../mesh/surface.js';

export type Batches = readonly (Float64Array | Int32Array)[];

export type Job<Values = Batches> = { readonly format: FormatName; readonly frame: Frame } & (
  | { readonly kind: 'volume'; readonly rank: number; readonly values: readonly Values[] }
  | { readonly kind: 'surface'; readonly rank: number; readonly surface: Surface }
  | { readonly kind: 'publish' }
);

/** Its fields are worked out as they are written. */
export type LazyJob = Job<DataArray['values']>;

export function perform(job: LazyJob, mesh: VolumePart): void {
  const { frame } = job;
  const format = seriesFormat(job.format, frame.shape);
  if (job.kind === 'surface') return format.writeSurface(frame, job.rank, job.surface);
  if (job.kind === 'volume')
    return format.writeVolume(
      frame,
      job.rank,
      mesh,
      frame.arrays.map((array, k) => ({ ...array, values: job.values[k] })),
    );
  const file = format.complete(frame);
  const earlier = format.readList(frame).filter((entry) => entry.file !== file);
  format.writeList(frame, [...earlier, { time: frame.time, file }]);
}
