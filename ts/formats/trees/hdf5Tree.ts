/** CGNS's tree in HDF5: a node is a group, and its array is the dataset ' data'. */
import type { InputError } from '../../support/errors.js';
import type { Hdf5Dataset, Hdf5Group } from '../hdf5.js';
import { outsideLink, type TreeNode, trimmed } from './treeNode.js';

export class Hdf5Node implements TreeNode {
  readonly label: string;
  readonly #group: Hdf5Group;
  #children?: TreeNode[];

  constructor(
    group: Hdf5Group,
    readonly name = '',
  ) {
    const attribute = (name: string, of = group): string =>
      of.hasAttribute(name) ? trimmed(Buffer.from(of.string(name))) : '';
    const isLink = attribute('type') === 'LK';
    const isOutside = isLink && group.keys().includes(' file');
    this.#group = isLink && !isOutside ? group.group(textOf(group.dataset(' path'))) : group;
    this.label = isOutside ? outsideLink : attribute('label', this.#group);
  }

  get extents(): number[] {
    return this.#group.has(' data') ? this.#data.shape.toReversed() : [];
  }

  children(): TreeNode[] {
    const group = this.#group;
    return (this.#children ??= group
      .keys()
      .filter((name) => !name.startsWith(' '))
      .map((name) => new Hdf5Node(group.group(name), name)));
  }

  reals(): Float64Array {
    return this.#data.readFloat64();
  }

  integers(): Int32Array {
    return this.#data.readInt32();
  }

  text(): string {
    return this.#group.has(' data') ? textOf(this.#data) : '';
  }

  fault(message: string, remedy?: string): InputError {
    return this.#group.fault(message, remedy);
  }

  get #data(): Hdf5Dataset {
    return this.#group.dataset(' data');
  }
}

function textOf(dataset: Hdf5Dataset): string {
  return trimmed(Buffer.from(Uint8Array.from(dataset.readInt32())));
}
