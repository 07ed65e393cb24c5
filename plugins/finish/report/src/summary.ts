import type { Evaluation, Problem, StageRecord } from '@cellwright/kernel';
import { blockArea, coreRect, movableCells, rectArea, utilisation } from '@cellwright/model';
import type { PlacedDesign, Violation } from '@cellwright/model';
import { banner, formatPercent, formatSeconds, formatValue, note, table, tiles } from '@cellwright/viewer';
import type { Html } from '@cellwright/viewer';

export function subtitle(history: readonly StageRecord[]): string {
  return history.map(({ name }) => name).join(' → ');
}

export function verdict(
  { legal, violations, measures }: Evaluation,
  history: readonly StageRecord[],
  failure?: Problem,
): Html {
  const onlyLooked =
    history.some(({ kind }) => kind === 'analyzer') &&
    history.every(({ kind }) => kind === 'reader' || kind === 'analyzer');
  if (onlyLooked && !legal && !failure)
    return note('This run only analysed its input, which is not a legal layout.');
  if (legal && failure) return banner('bad', '✗ Failed', `${failure.message} ${failure.remedy}`);
  if (legal)
    return banner(
      'good',
      '✓ Legal',
      `The layout passes every placement${measures?.['routing.opens'] !== undefined ? ' and routing' : ''} check.`,
    );
  const row = ({ kind, count, capped, examples }: Violation): string[] => [
    kind,
    formatValue(count) + (capped ? '+' : ''),
    examples.join(', ') + (count > examples.length ? ', …' : ''),
  ];
  return banner('bad', '✗ Not legal', [
    failure ? `${failure.message} ${failure.remedy}` : 'This layout cannot be used as it is.',
    table({ header: ['Fault', 'Count', 'First offenders'], rows: violations.map(row), numeric: [1] }),
  ]);
}

export function headlineFigures(
  { design, placement }: PlacedDesign,
  evaluation: Evaluation,
  history: readonly StageRecord[],
): Html {
  const { cells, nets, pins, rows, units } = design;
  const { routing, measures = {} } = evaluation;
  const core = coreRect(design);
  const size = [core.x1 - core.x0, core.y1 - core.y0].map((side) => formatValue(side / units.scale));
  const seconds = history.reduce((sum, stage) => sum + stage.seconds, 0);
  return tiles([
    {
      label: 'Wirelength (HPWL)',
      value: formatValue(evaluation.hpwl),
      note: evaluation.legal ? units.name : `${units.name}, of an illegal layout`,
    },
    ...(routing
      ? [
          {
            label: 'Tracks',
            value: formatValue(routing.tracks),
            note: `${formatValue(routing.opens)} opens, ${formatValue(routing.shorts)} shorts`,
          },
        ]
      : []),
    ...(!routing && 'routing.vias' in measures
      ? [
          {
            label: 'Routed wire',
            value: formatValue(measures['routing.wirelength']),
            note: `${units.name}, ${formatValue(measures['routing.vias'])} vias`,
          },
        ]
      : []),
    {
      label: 'Cells',
      value: formatValue(cells.count),
      note: `${formatValue(movableCells(design).length)} movable`,
    },
    { label: 'Nets', value: formatValue(nets.count), note: `${formatValue(pins.count)} pins` },
    {
      label: 'Utilisation',
      value: formatPercent(
        rows.length > 0 ? utilisation(design, placement) : blockArea(design) / rectArea(core) || NaN,
      ),
      note: `of a ${size.join(' × ')} core`,
    },
    { label: 'Time', value: formatSeconds(seconds), note: 'in the stages below' },
  ]);
}
