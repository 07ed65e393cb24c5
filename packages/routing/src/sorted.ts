/** The first index whose value is at least `value`, or the length. */
export function lowerBound(sorted: Int32Array, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function sortedSet(values: Iterable<number>): Int32Array {
  return Int32Array.from(new Set(values)).sort();
}
