import { beginningOf, faultAt } from '../bytes.js';
import { isHdf5, loadHdf5, readHdf5 } from '../hdf5.js';
import type { Input } from '../unpacked.js';
import { isAdf, readAdf } from './adf.js';
import { Hdf5Node } from './hdf5Tree.js';
import type { TreeNode } from './treeNode.js';

/** Gives `use` the root of a file in either container. */
export async function withTree<Result>(input: Input, use: (root: TreeNode) => Result): Promise<Result> {
  const beginning = beginningOf(input);
  if (isAdf(beginning)) return use(readAdf(input));
  if (!isHdf5(beginning))
    throw faultAt(input, 0, 'this is neither an ADF nor an HDF5 file', 'Check that it is the file you meant.');
  await loadHdf5();
  return readHdf5(input.path, (file) => use(new Hdf5Node(file)), input.file);
}
