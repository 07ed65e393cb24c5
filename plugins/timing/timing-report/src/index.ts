import { definePlugin, inject, token, z } from '@cellwright/kernel';
import type { OutputFile, StageContext, StageResult } from '@cellwright/kernel';
import { CONSTRAINTS, isPlaced, netDegree, PARASITICS, TIMING_CONSTRAINTS } from '@cellwright/model';
import type { TimingEngine } from '@cellwright/model';
import { formatSpef } from '@cellwright/text';
import { analyse } from './analysis.js';
import type { Analysis } from './analysis.js';
import { checkFigures, pathOverlay, slackFigures, slackMap } from './figures.js';
import { formatLimits, formatPaths, formatSlacks } from './listings.js';
import { METRICS, metricsOf } from './metrics.js';

const ID = 'timing-report';

const options = z.object({
  wires: z
    .boolean()
    .default(true)
    .meta({ description: 'Whether wires have delay and load. Without them no placement is needed.' }),
  clocks: z.enum(['ideal', 'propagated']).optional().meta({
    description: 'By default a clock is propagated once a tree has been built, or if the SDC says so.',
  }),
  paths: z
    .number()
    .int()
    .min(1)
    .default(10)
    .meta({ unit: 'paths', description: 'How many of the worst paths to list.' }),
  spef: z
    .boolean()
    .default(true)
    .meta({ description: 'Whether to write estimated wires as placement.spef.' }),
});
type Context = StageContext<z.output<typeof options>>;

class TimingReport {
  constructor(@inject(token('timing-engine')) private readonly engine: TimingEngine) {}

  run(context: Context): StageResult {
    const { design, state, options: chosen, emit } = context;
    const layout = { design, ...state };
    const wires = chooseWires(context);
    const analysis = analyse(this.engine, layout, { wires, clocks: chosen.clocks, paths: chosen.paths });
    for (const message of analysis.warnings) emit({ type: 'warning', message });
    for (const message of analysis.caveats) emit({ type: 'warning', message, caveat: true });

    const files = filesOf(context, analysis, wires === 'estimated' && chosen.spef);
    const clock = CONSTRAINTS.of(state)?.clocks?.at(0);
    const metrics = metricsOf(analysis, clock?.period);
    const { endpoints } = analysis.setup;
    if (endpoints.length === 0) {
      const cause = clock
        ? 'no path runs from a clocked register or a delayed input to another, or to a delayed output'
        : 'the SDC defines no clock';
      emit({ type: 'warning', message: `NOTHING IS CONSTRAINED, so there is no slack to report: ${cause}.` });
      return { files, metrics };
    }
    const placed = wires !== 'none' && design.cells.names.some((_, cell) => isPlaced(state.placement, cell));
    const pictures = placed ? [pathOverlay(layout, analysis), slackMap(layout, analysis.setup)] : [];
    const figures = [...pictures, ...slackFigures(design, analysis.setup), ...checkFigures(design, analysis)];
    return { files, metrics, figures };
  }
}

class TimingCheck {
  constructor(@inject(token('timing-engine')) private readonly engine: TimingEngine) {}

  run({ design, state }: StageContext): StageResult {
    const analysis = analyse(this.engine, { design, ...state }, { paths: 0 });
    return { metrics: metricsOf(analysis, CONSTRAINTS.of(state)?.clocks?.at(0)?.period) };
  }
}

export default definePlugin({
  id: ID,
  kind: 'analyzer',
  summary: 'Times the layout: setup and hold slacks, limits, skew, worst paths and their pictures.',
  requires: [TIMING_CONSTRAINTS],
  options,
  metrics: METRICS,
  useClass: TimingReport,
});

const check = definePlugin({
  id: `${ID}/check`,
  kind: 'analyzer',
  summary: "Times the layout for a flow's conditions. It gives the metrics of timing-report, and no file.",
  requires: [TIMING_CONSTRAINTS],
  metrics: METRICS,
  useClass: TimingCheck,
});

export const morePlugins = [check];

/** The best wires that there are, with a caveat for the nets that lack them. */
function chooseWires({ design, state, options: chosen, emit }: Context): 'extracted' | 'estimated' | 'none' {
  const caveat = (message: string): void => emit({ type: 'warning', message, caveat: true });
  const parasitics = PARASITICS.of(state);
  if (!chosen.wires) {
    if (parasitics) caveat('The parasitics are not used, since this report is without wires.');
    return 'none';
  }
  if (parasitics) {
    const { length } = design.nets.names.filter(
      (_, net) => !parasitics.nets[net] && netDegree(design, net) > 1,
    );
    if (length > 0)
      caveat(
        `Nets without parasitics (${length} here) have estimated wires, or none where cells have no position.`,
      );
    return 'extracted';
  }
  const unplaced = design.cells.names.filter((_, cell) => !isPlaced(state.placement, cell)).length;
  if (unplaced > 0) caveat(`${unplaced} cells and ports have no position, so they are timed without wires.`);
  return unplaced < design.cells.count ? 'estimated' : 'none';
}

function filesOf({ design, history }: Context, analysis: Analysis, withWires: boolean): OutputFile[] {
  // A flow may time its layout more than once.
  const turn = history.filter(({ plugin }) => plugin === ID).length + 1;
  const files: OutputFile[] = [];
  const add = (stem: string, extension: string, content: OutputFile['content']): unknown =>
    files.push({ name: `${stem}${turn > 1 ? `-${turn}` : ''}.${extension}`, content });
  const { setup, hold, limits, corners } = analysis;
  add('slacks', 'csv', formatSlacks(design, setup.endpoints, corners, 1));
  add('paths', 'txt', formatPaths(design, setup.paths, corners));
  if (hold) {
    add('hold-slacks', 'csv', formatSlacks(design, hold.endpoints, corners, -1));
    add('hold-paths', 'txt', formatPaths(design, hold.paths, corners));
  }
  if (limits) add('limits', 'csv', formatLimits(design, limits));
  if (withWires)
    add(
      'placement',
      'spef',
      formatSpef(design, ID, (net) => (netDegree(design, net) < 2 ? undefined : analysis.wire(net))),
    );
  return files;
}
