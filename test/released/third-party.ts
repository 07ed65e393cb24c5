// A stranger's plugins, one of each kind, written against version 0.1.0. They must compile and run as they stand.
import { readFileSync } from 'node:fs';
import { CellwrightError, definePlugin, inject, injectable, objectionTo, token, z } from '@cellwright/kernel';
import type { Executor, MilpSolver, Partitioner, Stage, StageContext, StageResult } from '@cellwright/kernel';
import type { Timer, WirelengthModel } from '@cellwright/kernel';
import { copyPlacement, DesignBuilder, hpwl, legalize, LEGALIZER_METRICS } from '@cellwright/model';
import { movableCells, pinX, pinY, RowClusters, WIRES } from '@cellwright/model';
import type { RowFiller, RowProblem, Wires } from '@cellwright/model';
import minCut from '@cellwright/plugin-min-cut';

const reader = definePlugin({
  id: 'x-reader',
  kind: 'reader',
  summary: 'Reads one width a line, and chains the cells.',
  extensions: ['.widths'],
  read({ paths }) {
    const builder = new DesignBuilder();
    for (const [index, line] of readFileSync(paths[0], 'utf8').trim().split('\n').entries()) {
      if (!(Number(line) > 0))
        throw new CellwrightError({ code: 'bad-width', message: 'No width.', remedy: 'Give one.' });
      const cell = builder.addCell({ name: `c${index}`, width: Number(line), height: 4 });
      if (index === 0) continue;
      builder.addNet(`n${index}`);
      builder.addPin({ cell: cell - 1 });
      builder.addPin({ cell });
    }
    return builder.build();
  },
  write: ({ state }) => [{ name: 'places.txt', content: `${state.placement.x}\n${state.placement.y}\n` }],
});

const floorplanner = definePlugin({
  id: 'x-floorplanner',
  kind: 'floorplanner',
  summary: 'Makes rows.',
  options: z.object({ rows: z.int().default(4) }),
  provides: ['rows'],
  changes: ['design'],
  run({ design, options }) {
    const rows = Array.from({ length: options.rows }, (_, row) => {
      return { x: 0, y: 4 * row, height: 4, siteWidth: 1, sites: 20 };
    });
    return { design: { ...design, rows, die: { x0: 0, y0: 0, x1: 20, y1: 4 * options.rows } } };
  },
});

@injectable()
class Halves implements Stage {
  constructor(@inject(token('partitioner')) private readonly partitioner: Partitioner) {}

  run({ design, state, random }: StageContext): StageResult {
    const { count } = design.cells;
    const graph = {
      vertexWeight: new Float64Array(count).fill(1),
      edgeWeight: design.nets.weight,
      edgeStart: design.nets.pinStart,
      edgeVertices: design.pins.cell,
    };
    const half = { min: 0, max: count / 2 + 1 };
    const { part } = this.partitioner.partition({ graph, bounds: [half, half] }, random);
    const placement = copyPlacement(state.placement);
    for (const cell of movableCells(design)) {
      placement.x[cell] = random.between(0, 16);
      placement.y[cell] = 8 * part[cell] + 4 * random.int(2);
    }
    return { placement };
  }
}

const placer = definePlugin({ id: 'x-placer', kind: 'global-placer', summary: 'Halves.', useClass: Halves });

// Without `definePlugin`, as a plugin that imports nothing is written.
const refiner = {
  apiVersion: 1,
  id: 'x-refiner',
  kind: 'refiner',
  summary: 'Rounds.',
  run: ({ state }: StageContext) => ({
    placement: { ...state.placement, x: state.placement.x.map(Math.round) },
  }),
};

const legalizer = definePlugin({
  id: 'x-legalizer',
  kind: 'legalizer',
  summary: 'Fills rows with clusters.',
  metrics: LEGALIZER_METRICS,
  run({ design, state, proceed }) {
    const filler = (problem: RowProblem): RowFiller => {
      const rows = new RowClusters(problem, problem.width);
      return {
        cost: (item, segment) => Math.abs(problem.segments[segment].y0 - problem.y[item]),
        append: (item, segment) => rows.append(item, segment),
        finish: () => rows.finish(),
      };
    };
    return legalize(design, state.placement, { filler, reach: 8, proceed });
  },
});

const detailedPlacer = definePlugin({
  id: 'x-detailed-placer',
  kind: 'detailed-placer',
  summary: 'Exchanges equal cells where that pays.',
  async run({ design, state, proceed }) {
    let best = state.placement;
    for (let a = 0; a < design.cells.count && (await proceed()); a++) {
      for (let b = 0; b < a; b++) {
        const swapped = (values: Float64Array): Float64Array => values.with(a, values[b]).with(b, values[a]);
        const next = { ...best, x: swapped(best.x), y: swapped(best.y) };
        if (design.cells.width[a] === design.cells.width[b] && hpwl(design, next) < hpwl(design, best))
          best = next;
      }
    }
    return { placement: best };
  },
});

// It has no definition, so moving cells leaves it alone.
const marker = definePlugin({
  id: 'x-marker',
  kind: 'analyzer',
  summary: 'Remembers the wirelength.',
  provides: ['x-mark'],
  run: ({ design, state }) => ({ artifacts: { 'x-mark': hpwl(design, state.placement) } }),
});

const globalRouter = definePlugin({
  id: 'x-global-router',
  kind: 'global-router',
  summary: 'Lists the nets.',
  run: ({ design }) => ({ artifacts: { 'global-routes': design.nets.names } }),
});

const channelRouter = definePlugin({
  id: 'x-channel-router',
  kind: 'channel-router',
  summary: 'Draws nothing, so that every net is open.',
  run() {
    const layers = [{ name: 'm1', direction: 'horizontal', width: 1, spacing: 1 } as const];
    return {
      artifacts: { [WIRES]: { layers, cuts: [], segments: [], vias: [], channels: [] } satisfies Wires },
    };
  },
});

const analyzer = definePlugin({
  id: 'x-analyzer',
  kind: 'analyzer',
  summary: 'Asks each service.',
  requires: ['x-mark'],
  services: ['wirelength-model', 'timing-engine', 'milp-solver'],
  metrics: { answer: { unit: 'units', better: 'neither' } },
  async run({ design, state, service }) {
    const x = Float64Array.of(0, 1).map((pin) => pinX(design, state.placement, pin));
    const y = Float64Array.of(0, 1).map((pin) => pinY(design, state.placement, pin));
    const { wns } = service('timing-engine').open(design, state.artifacts).summary();
    const { objective } = await service('milp-solver').solve({
      variables: [{ cost: 2, min: 3 }],
      constraints: [],
    });
    const missing = Number(objectionTo('legal-placement', design, state) !== undefined);
    return { metrics: { answer: service('wirelength-model').length(x, y, 2) + wns + objective + missing } };
  },
});

const writer = definePlugin({
  id: 'x-writer',
  kind: 'writer',
  summary: 'Lists the stages.',
  run: ({ history }) => ({
    files: [{ name: 'stages.txt', content: history.map(({ name }) => name).join('\n') }],
  }),
});

const wrapper = definePlugin({
  id: 'x-wrapper',
  kind: 'global-placer',
  summary: 'Calls a built-in plugin.',
  options: minCut.options,
  metrics: minCut.metrics,
  services: ['partitioner'],
  run: (context) => (minCut as Stage).run(context),
});

const partitioner = definePlugin({
  id: 'x-partitioner',
  kind: 'partitioner',
  summary: 'Cuts in the middle.',
  create: (): Partitioner => ({
    partition: ({ graph: { vertexWeight } }) => ({
      part: Int32Array.from(vertexWeight, (_, vertex) => Number(2 * vertex >= vertexWeight.length)),
      cut: 1,
      balanced: true,
    }),
  }),
});

@injectable()
class Scaled implements WirelengthModel {
  constructor(@inject(token('options')) private readonly options: { scale: number }) {}

  length(x: Float64Array, y: Float64Array): number {
    return this.options.scale * (Math.abs(x[0] - x[1]) + Math.abs(y[0] - y[1]));
  }
}

const wirelength = definePlugin({
  id: 'x-wirelength',
  kind: 'wirelength-model',
  summary: 'Measures the first two points.',
  options: z.object({ scale: z.number().default(10) }),
  useClass: Scaled,
});

const none = (): Float64Array => new Float64Array(0);
const idleTimer: Timer = {
  warnings: [],
  update: () => undefined,
  move: () => undefined,
  undo: () => undefined,
  summary: () => ({ wns: 1000, tns: 0, squares: 0, violating: 0 }),
  netSlacks: none,
  pinSlacks: none,
  netSensitivities: none,
  netGradients: none,
  endpoints: () => [],
  worstPaths: () => [],
  wire: () => ({ parent: [], resistance: [], capacitance: [] }),
};
const timing = definePlugin({
  id: 'x-timing',
  kind: 'timing-engine',
  summary: 'Finds no path.',
  create: () => ({ open: () => idleTimer }),
});

const solver = definePlugin({
  id: 'x-solver',
  kind: 'milp-solver',
  summary: 'Takes the lower bounds.',
  create: (): MilpSolver => ({
    async solve({ variables }) {
      const objective = variables.reduce((sum, { cost, min = 0 }) => sum + cost * min, 0);
      return { status: 'feasible', values: variables.map(({ min = 0 }) => min), objective, bound: objective };
    },
  }),
});

const executor = definePlugin({
  id: 'x-executor',
  kind: 'executor',
  summary: 'Runs jobs in this process.',
  create: (): Executor => ({
    async open({ handler, setup }) {
      const handle = await (await import(handler)).default(setup);
      return {
        concurrency: 1,
        execute: ({ task }) => handle(task, { crowded: false, enter: () => undefined }),
        close: async () => undefined,
      };
    },
  }),
});

const stages = [floorplanner, placer, refiner, legalizer, detailedPlacer, marker, analyzer, writer, wrapper];
export default [
  reader,
  ...stages,
  globalRouter,
  channelRouter,
  partitioner,
  wirelength,
  timing,
  solver,
  executor,
];
