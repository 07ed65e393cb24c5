import { ChannelUsage, Fabric, routingRules } from '@cellwright/channels';
import { DesignBuilder } from '@cellwright/model';
import { channelSample, gateMaster, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { routeByCases } from '../src/cases.js';
import plugin from '../src/index.js';
import { netOrder } from '../src/net-order.js';

/** Gates four columns wide at [column, row], on four rows of 20 columns. A net is a list of [gate, pin]. */
function gates(positions: number[][], nets: number[][][]) {
  const builder = new DesignBuilder();
  for (const [column, row] of positions)
    builder.addCell({
      name: `g${column}_${row}`,
      width: 40,
      height: 50,
      master: 0,
      x: 10 * column,
      y: 100 * row,
    });
  nets.forEach((pins, net) => {
    builder.addNet(`n${net}`);
    for (const [cell, masterPin] of pins) builder.addPin({ cell, masterPin });
  });
  const rows = [0, 100, 200, 300].map((y) => ({ x: 0, y, height: 50, siteWidth: 10, sites: 20 }));
  return builder.build({
    rows,
    library: { ...channelSample().design.library, masters: [gateMaster('G', 'ABCY')] },
  });
}

function arrayOf(layout: ReturnType<typeof gates>) {
  return new Fabric(layout, {
    kind: 'gate-array',
    ...routingRules(layout.design, {}),
    tracks: 1,
    feedthroughs: 1,
  });
}

/** The route between the first pins of two gates, given which [channel, column] are full. Columns count from 1. */
function routeOf(positions: number[][], full: number[][]) {
  const fabric = arrayOf(
    gates(positions, [
      [
        [0, 0],
        [1, 0],
      ],
    ]),
  );
  const usage = new ChannelUsage(fabric);
  for (const [channel, column] of full) usage.density[channel * fabric.width + column] = 1;
  const [a, b] = fabric.terminals[0];
  const route = routeByCases(usage, { net: 0, pair: [a, b], length: 0 });
  return route?.spans
    .filter(([from, to]) => from < to)
    .map(([from, to]) => `${fabric.channelOf(from)}: ${from % fabric.width}-${to % fabric.width}`);
}

testPlugin(plugin, { designs: [channelSample(), channelSample({ rows: 1 })] });

test('case 1 takes the free channel, then goes round the next row, then gives up', () => {
  const pair = [
    [4, 1],
    [12, 1],
  ];
  expect(routeOf(pair, [[1, 8]])).toEqual(['2: 5-13']);
  expect(
    routeOf(pair, [
      [1, 8],
      [2, 8],
    ]),
  ).toEqual(['0: 5-13']);
  expect(
    routeOf(pair, [
      [0, 8],
      [1, 8],
      [2, 8],
    ]),
  ).toEqual(['3: 5-13']);
  expect(
    routeOf(
      pair,
      [0, 1, 2, 3].map((channel) => [channel, 8]),
    ),
  ).toBeUndefined();
});

test('case 2 takes the channel between, or the far side of a row', () => {
  const pair = [
    [4, 1],
    [12, 2],
  ];
  expect(routeOf(pair, [])).toEqual(['2: 5-13']);
  expect(routeOf(pair, [[2, 8]])).toEqual(['1: 5-13']);
  expect(
    routeOf(pair, [
      [1, 8],
      [2, 8],
    ]),
  ).toEqual(['3: 5-13']);
});

test('case 3 chooses its feedthroughs again where a channel overflows', () => {
  const pair = [
    [4, 0],
    [12, 3],
  ];
  expect(routeOf(pair, [])).toEqual(['3: 5-13']);
  expect(routeOf(pair, [[3, 8]])).toEqual(['2: 5-9', '3: 9-13']);
});

test('the longer net goes first', () => {
  expect(
    netOrder(
      arrayOf(
        gates(
          [
            [0, 0],
            [4, 0],
            [16, 0],
          ],
          [
            [
              [0, 0],
              [1, 0],
            ],
            [
              [0, 1],
              [2, 1],
            ],
          ],
        ),
      ),
    ),
  ).toEqual([1, 0]);
});

test('between two gates above each other, cell centres see no track where crossed pins need four', async () => {
  const crossed = gates(
    [
      [4, 1],
      [4, 2],
    ],
    [
      [0, 2],
      [1, 3],
      [2, 0],
      [3, 1],
    ].map(([a, b]) => [
      [0, a],
      [1, b],
    ]),
  );
  const figures = async (pins: string) => {
    const { metrics } = (await runPlugin(plugin, crossed, { options: { pins } })).history[0];
    return ['estimatedDensity', 'routing.density', 'misjudgedTracks'].map((name) => metrics[name].value);
  };
  expect(await figures('exact')).toEqual([4, 4, 0]);
  expect(await figures('centre')).toEqual([0, 4, 4]);
});
