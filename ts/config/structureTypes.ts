/** The part of a `Case` that describes structures by their modes. */
import type { Vector } from '../support/vector.js';
import type { FileReference } from './conditionTypes.js';
import type { Deformation } from './deformationTypes.js';

/** One number for all the modes, or one each; an empty list is zero. */
export type ForModes = number | readonly number[];

/** An `MM_n` block. */
export interface ModalModel extends Deformation {
  readonly format: 'nastran' | 'json';
  /** For Nastran, the stem of two files. */
  readonly file: FileReference;
  /** Empty for all. */
  readonly modeList: readonly number[];
  readonly damping: ForModes;
  readonly displacement: ForModes;
  readonly velocity: ForModes;
  /** From the file's lengths and masses to metres and kilograms. */
  readonly scale: Vector;
  readonly massScale: number;
  readonly fluidScale: number;
  /** Nodes further than this from the structure stay still. */
  readonly farthest: number;
  /** Constant at a frequency of 0. */
  readonly forcing?: { readonly frequency: number; readonly location: Vector; readonly force: Vector };
  readonly updateFrequency: number;
  readonly newmark: Readonly<Record<'beta' | 'gamma', number>>;
  readonly relaxation: number;
}
