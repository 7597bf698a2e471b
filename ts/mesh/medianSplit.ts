/**
 * Reorders `items[from..to)` so that no item before `middle` has a larger key than any from `middle` on, in linear
 * time (Hoare's selection). `keys` is indexed by item.
 */
export function splitAt(items: Int32Array, keys: Float64Array, from: number, middle: number, to: number): void {
  let low = from;
  let high = to - 1;
  while (low < high) {
    const pivot = keys[items[middle]];
    let left = low;
    let right = high;
    while (left <= right) {
      while (keys[items[left]] < pivot) left++;
      while (keys[items[right]] > pivot) right--;
      if (left > right) break;
      const item = items[left];
      items[left++] = items[right];
      items[right--] = item;
    }
    if (right < middle) low = left;
    if (left > middle) high = right;
  }
}
