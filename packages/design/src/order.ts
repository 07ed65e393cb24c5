import { groupByKey } from './column.js';
import { clamp } from './geometry.js';

/** `values[index]` for each of the indices. */
export function pick(values: Int32Array, indices: Int32Array): Int32Array {
  const picked = new Int32Array(indices.length);
  for (let at = 0; at < indices.length; at++) picked[at] = values[indices[at]];
  return picked;
}

/**
 * The indices of `values`, which lie in [low, high], by rising value: a stable two-digit radix sort. Values closer
 * than a millionth of the range may count as equal.
 */
export function risingOrder(values: Float64Array, low: number, high: number): Int32Array {
  const base = clamp(values.length, 2 ** 10, 2 ** 15);
  const scale = high > low ? (base * base - 1) / (high - low) : 0;
  const [lowDigits, highDigits] = [new Int32Array(values.length), new Int32Array(values.length)];
  for (let index = 0; index < values.length; index++) {
    const key = ((values[index] - low) * scale) | 0;
    lowDigits[index] = key % base;
    highDigits[index] = key / base;
  }
  const byLowDigit = groupByKey(lowDigits, base).items;
  return pick(byLowDigit, groupByKey(pick(highDigits, byLowDigit), base).items);
}

/** The items by rising `key[item]`, exactly; ties keep their order. Linear in time, unless the keys crowd together. */
export function sortedBy(items: Int32Array, key: Float64Array | Int32Array): Int32Array {
  const values = new Float64Array(items.length);
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < items.length; at++) {
    values[at] = key[items[at]];
    low = Math.min(low, values[at]);
    high = Math.max(high, values[at]);
  }
  const order = risingOrder(values, low, high);
  for (let at = 1; at < order.length; at++) {
    if (values[order[at - 1]] <= values[order[at]]) continue;
    // An array's sort, unlike a typed array's, makes use of the runs that are in order already.
    order.set(Array.from(order).sort((a, b) => values[a] - values[b] || 0));
    break;
  }
  return pick(items, order);
}
