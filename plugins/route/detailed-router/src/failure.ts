import { ExitCode } from '@cellwright/kernel';
import type { Problem } from '@cellwright/kernel';
import { clamp } from '@cellwright/model';
import type { Figure, Heatmap } from '@cellwright/model';
import { pinName } from '@cellwright/routing';
import type { RoutedMetal } from './metal.js';
import type { Outcome, Violation } from './negotiate.js';

const NAMED = 3;
const LISTED = 200;
const MAP_BINS = 48;

/** Where the violations are: a map, and a list of the first ones. */
export function violationFigures(metal: RoutedMetal, violations: readonly Violation[]): Figure[] {
  if (violations.length === 0) return [];
  const { nets, library, units } = metal.design;
  const rows = violations
    .slice(0, LISTED)
    .map(({ layer, x0, y0, nets: [net, rival] }) => [
      library.layers[layer].name,
      x0 / units.scale,
      y0 / units.scale,
      nets.names[net],
      nets.names[rival] ?? 'fixed metal',
    ]);
  const header = ['Layer', 'x', 'y', 'Net', 'Against'];
  return [
    violationMap(metal, violations),
    { kind: 'table', title: 'Violations that the router left', header, rows },
  ];
}

function violationMap({ design: { die } }: RoutedMetal, violations: readonly Violation[]): Heatmap {
  const side = Math.max(die.x1 - die.x0, die.y1 - die.y0) / MAP_BINS;
  const columns = Math.max(1, Math.round((die.x1 - die.x0) / side));
  const rows = Math.max(1, Math.round((die.y1 - die.y0) / side));
  const values = new Float32Array(columns * rows);
  for (const { x0, y0 } of violations) {
    const column = clamp(Math.floor(((x0 - die.x0) / (die.x1 - die.x0)) * columns), 0, columns - 1);
    const row = clamp(Math.floor(((y0 - die.y0) / (die.y1 - die.y0)) * rows), 0, rows - 1);
    values[row * columns + column]++;
  }
  return {
    kind: 'heatmap',
    title: 'Routing violations',
    unit: 'violations',
    area: die,
    columns,
    rows,
    values,
  };
}

/** Why the routing is not finished, and what helps in that case. */
export function problemOf(
  metal: RoutedMetal,
  { violations, open, stop, passes }: Outcome,
): Problem | undefined {
  const { design } = metal;
  const exitCode = ExitCode.NoLegalResult;
  if (open.length > 0) {
    const pins = open
      .slice(0, NAMED)
      .map((net) => `"${design.nets.names[net]}" (${pinName(design, design.nets.pinStart[net])})`);
    return {
      code: 'routing-open',
      message: `No way joins the pins of ${pins.join(', ')}${open.length > NAMED ? ` and ${open.length - NAMED} more nets` : ''}.`,
      remedy:
        'Give each of their pins a place and a shape, take away the obstructions or power metal that wall it in, or allow more layers (routing-layers.highest).',
      exitCode,
    };
  }
  if (violations.length === 0) return undefined;
  const [{ layer, x0, y0 }] = violations;
  const place = `${design.library.layers[layer].name} at (${x0 / design.units.scale}, ${y0 / design.units.scale})`;
  return {
    code: 'routing-not-closed',
    message: `The router is left with ${violations.length} ${violations.length === 1 ? 'violation' : 'violations'} after ${passes} passes, the first on ${place}. Its best attempt is saved, and the report maps them.`,
    remedy: adviceFor(metal, violations, stop),
    exitCode,
  };
}

function adviceFor(
  { design, stack }: RoutedMetal,
  violations: readonly Violation[],
  stop: Outcome['stop'],
): string {
  if (stop === 'time') return 'The time limit cut it short: raise --time-limit.';
  if (violations.every(({ nets: [, rival] }) => rival < 0))
    return 'Fixed metal leaves these pins no legal way. Move their cells, or the power metal or obstructions over them.';
  const top = stack.levels[stack.levels.length - 1].layer;
  const higher = design.library.layers.findLast(({ kind }, layer) => kind === 'routing' && layer > top);
  const steps = [
    ...(stop === 'passes' ? ['raise detailed-router.passes, as the count was still falling'] : []),
    ...(higher ? [`allow more layers (routing-layers.highest=${higher.name})`] : []),
    'place the cells further apart, as the routable preset does, or on a larger core',
  ];
  return `The wires need more room: ${steps.join('; or ')}.`;
}
