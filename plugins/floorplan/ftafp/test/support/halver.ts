import { definePlugin } from '@cellwright/kernel';

/** Cuts a graph after its middle vertex. */
export const halver = definePlugin({
  id: 'halver',
  kind: 'partitioner',
  summary: 'Halves by index.',
  create: () => ({
    partition: ({ graph: { vertexWeight } }) => ({
      part: Int32Array.from(vertexWeight, (_, vertex) => Number(2 * vertex >= vertexWeight.length)),
      cut: 0,
      balanced: true,
    }),
  }),
});
