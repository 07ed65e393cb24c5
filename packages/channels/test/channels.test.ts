import { Random } from '@cellwright/kernel';
import { checkPlacement, DesignBuilder, PinDirection } from '@cellwright/model';
import { channelSample } from '@cellwright/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cellAccess } from '../src/access.js';
import {
  ChannelUsage,
  fabricOf,
  lineUp,
  makeRoom,
  Maze,
  merged,
  NetGraph,
  routingRules,
  rowsBetween,
  spanningConnections,
  styleFor,
} from '../src/index.js';

function sampleFabric(seed: number) {
  const layout = channelSample({ seed, rows: 5, cellsPerRow: 5 });
  return fabricOf(layout, styleFor(layout.design, {}));
}

test('lineUp moves items no more than the best of all arrangements', () => {
  const items = fc.array(
    fc.record({ at: fc.integer({ min: -2, max: 12 }), size: fc.integer({ min: 1, max: 3 }) }),
    { maxLength: 3 },
  );
  const least = (rest, from) =>
    rest.length === 0
      ? from <= 10
        ? 0
        : Infinity
      : Math.min(
          ...Array.from(
            { length: 10 },
            (_, step) => (from + step - rest[0].at) ** 2 + least(rest.slice(1), from + step + rest[0].size),
          ),
        );
  const property = fc.property(items, (wishes) => {
    const moved = lineUp(wishes, 0, 10).reduce((sum, start, at) => sum + (start - wishes[at].at) ** 2, 0);
    expect(moved).toBe(least(wishes, 0));
  });
  fc.assert(property, { seed: 1 });
});

test('making room leaves a legal placement with a feedthrough for every crossing', () => {
  for (let seed = 0; seed < 10; seed++) {
    const before = sampleFabric(seed);
    const connections = before.terminals.flatMap((terminals, net) => spanningConnections(net, terminals, 1));
    const after = makeRoom(before, connections, 0);
    expect(checkPlacement(after.design, after.placement)).toEqual([]);
    after.rows.forEach((_, row) => {
      const supply = after.feedthrough
        .subarray(row * after.width, (row + 1) * after.width)
        .filter(Boolean).length;
      expect(supply).toBeGreaterThanOrEqual(
        connections.flatMap(rowsBetween).filter((crossed) => crossed === row).length,
      );
    });
  }
});

test('the maze connects a net, and tidying drops loops and loose ends without cutting it', () => {
  const random = new Random(1);
  const fabric = sampleFabric(3);
  const usage = new ChannelUsage(fabric);
  const maze = new Maze(usage, { track: () => 1 + random.int(9), feed: 3, side: 20 });
  fabric.terminals.forEach((terminals, net) => {
    const none = usage.routes[net];
    const paths = terminals.flatMap((a, at) =>
      terminals.slice(at + 1).map((b) => maze.joinGroups(net, none, [a, b])!),
    );
    const graph = new NetGraph(fabric, terminals, merged(...paths));
    const tidy = graph.tidied();
    expect(new Set(new NetGraph(fabric, terminals, tidy).groupsOf(terminals).map(String)).size).toBe(1);
    const subnets = graph.subnets();
    // Spans, terminals and feedthroughs are the vertices of a tree whose edges are the taps.
    expect(subnets.flat().length).toBe(subnets.length + terminals.length + tidy.feeds.length - 1);
  });
});

describe('a cell whose pins lie inside it', () => {
  const layers = (['horizontal', 'vertical'] as const).map((direction, at) => {
    return { name: `m${at + 1}`, kind: 'routing', direction, width: 70, spacing: 70 } as const;
  });
  function accessOf(spans: number[][], obstructions = []) {
    const pins = spans.map(([x0, x1], at) => {
      const shapes = [{ layer: 'm1', x0, x1, y0: 500, y1: 700 }];
      return { name: `p${at}`, direction: PinDirection.Input, use: 'signal', dx: 0, dy: 0, shapes } as const;
    });
    const rail = {
      ...pins[0],
      use: 'ground',
      shapes: [{ layer: 'm1', x0: 60, x1: 130, y0: -80, y1: 300 }],
    } as const;
    const master = {
      name: 'G',
      kind: 'core',
      width: 760,
      height: 1400,
      symmetry: 0,
      pins: [...pins, rail],
      obstructions,
    } as const;
    const builder = new DesignBuilder();
    builder.addCell({ name: 'g', width: 760, height: 1400, master: 0, x: 0, y: 0 });
    const rows = [{ x: 0, y: 0, height: 1400, siteWidth: 190, sites: 4 }];
    const layout = builder.build({ rows, library: { masters: [master], layers, sites: [] } });
    const { pins: found, feeds } = cellAccess(layout, 0, routingRules(layout.design, {}));
    return { columns: found.slice(0, -1).map(({ above }) => above?.column), feeds };
  }

  test('gives each pin its own column, even over a stub of a rail, and the rest are feedthroughs', () => {
    expect(
      accessOf([
        [50, 140],
        [240, 520],
      ]),
    ).toEqual({ columns: [0, 1], feeds: [2, 3] });
  });

  test('is not entered or crossed where the branch layer is obstructed', () => {
    const obstruction = { layer: 'm2', x0: 250, x1: 320, y0: 100, y1: 1300 };
    expect(
      accessOf(
        [
          [240, 520],
          [240, 330],
        ],
        [obstruction],
      ),
    ).toEqual({ columns: [2, undefined], feeds: [0, 3] });
  });
});
