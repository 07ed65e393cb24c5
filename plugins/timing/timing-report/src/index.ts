import { definePlugin, z } from '@cellwright/kernel';
import type { OutputFile, StageContext, StageResult } from '@cellwright/kernel';
import { isPlaced, TIMING_CONSTRAINTS } from '@cellwright/model';
import type { TimingConstraints } from '@cellwright/model';
import { pathOverlay, slackFigures, slackMap } from './figures.js';
import { formatPaths, formatSlacks } from './listings.js';
import { formatWires } from './wires.js';

const ID = 'timing-report';

const options = z.object({
  wires: z
    .boolean()
    .default(true)
    .meta({ description: 'Whether wires have delay and load. Without them no placement is needed.' }),
  paths: z
    .number()
    .int()
    .min(1)
    .default(10)
    .meta({ unit: 'paths', description: 'How many of the worst paths to list.' }),
  spef: z.boolean().default(true).meta({ description: 'Whether to write the wires as placement.spef.' }),
});

export default definePlugin({
  id: ID,
  kind: 'analyzer',
  summary: 'Times the layout: slacks, worst paths and their pictures, and the wires as SPEF.',
  requires: [TIMING_CONSTRAINTS],
  services: ['timing-engine'],
  options,
  metrics: {
    'timing.wns': { unit: 'ns', better: 'higher', description: 'The worst slack, of either sign.' },
    'timing.tns': { unit: 'ns', better: 'higher', description: "The sum of the endpoints' negative slacks." },
    'timing.violating': { unit: 'endpoints', better: 'lower', description: 'Endpoints with negative slack.' },
    'timing.endpoints': {
      unit: 'endpoints',
      better: 'neither',
      description: 'Endpoints that are constrained.',
    },
    'timing.period': { unit: 'ns', better: 'neither', description: 'Of the first clock.' },
  },
  run,
});

function run({
  design,
  state,
  history,
  options: chosen,
  service,
  emit,
}: StageContext<z.output<typeof options>>): StageResult {
  const layout = { design, placement: state.placement };
  const warn = (message: string): void => emit({ type: 'warning', message });
  const unplaced = design.cells.names.filter((_, cell) => !isPlaced(state.placement, cell)).length;
  const wired = chosen.wires && unplaced < design.cells.count;
  if (chosen.wires && unplaced > 0)
    warn(`${unplaced} cells and ports have no position, so they are timed without wires.`);

  const timer = service('timing-engine').open(design, state.artifacts);
  timer.update(wired ? state.placement : undefined);
  timer.warnings.forEach(warn);
  const [endpoints, paths] = [timer.endpoints(), timer.worstPaths(chosen.paths)];

  // A flow may time its layout more than once.
  const turn = history.filter(({ plugin }) => plugin === ID).length + 1;
  const named = (stem: string, extension: string): string =>
    `${stem}${turn > 1 ? `-${turn}` : ''}.${extension}`;
  const files: OutputFile[] = [
    { name: named('slacks', 'csv'), content: formatSlacks(design, endpoints) },
    { name: named('paths', 'txt'), content: formatPaths(design, paths) },
  ];
  if (wired && chosen.spef)
    files.push({ name: named('placement', 'spef'), content: formatWires(design, state.placement, timer) });

  const [clock] = (state.artifacts[TIMING_CONSTRAINTS] as TimingConstraints).clocks;
  const counts = { 'timing.endpoints': endpoints.length, ...(clock && { 'timing.period': clock.period }) };
  if (endpoints.length === 0) {
    const cause = clock
      ? 'no path runs from a clocked register or a delayed input to another, or to a delayed output'
      : 'the SDC defines no clock';
    warn(`NOTHING IS CONSTRAINED, so there is no slack to report: ${cause}.`);
    return { files, metrics: counts };
  }
  const { wns, tns, violating } = timer.summary();
  const pictures = wired ? [pathOverlay(layout, paths), slackMap(layout, timer.pinSlacks())] : [];
  return {
    files,
    metrics: { 'timing.wns': wns, 'timing.tns': tns, 'timing.violating': violating, ...counts },
    figures: [...pictures, ...slackFigures(design, endpoints, paths)],
  };
}
