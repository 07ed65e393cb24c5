import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sortedBy } from '../src/order.js';

it('sorts as a stable comparison sort does, however close or far apart the keys are', () => {
  const key = fc.oneof(
    fc.double({ noNaN: true }),
    fc.integer({ min: 0, max: 3 }),
    fc.double({ min: 1, max: 1 + 1e-12, noNaN: true }),
  );
  fc.assert(
    fc.property(fc.array(key, { maxLength: 60 }), (keys) => {
      const items = keys.map((_, item) => item).reverse();
      const expected = items.toSorted((a, b) => keys[a] - keys[b] || 0);
      expect([...sortedBy(Int32Array.from(items), Float64Array.from(keys))]).toEqual(expected);
    }),
    { seed: 1, numRuns: 300 },
  );
});
