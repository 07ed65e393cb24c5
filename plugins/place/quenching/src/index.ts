import { definePlugin, z } from '@cellwright/kernel';
import type { StageContext, StageResult } from '@cellwright/kernel';
import { LongNetCost, openLattice, START_OPTION, UNSUPPORTED_BY_BINS } from '@cellwright/lattice';
import { hpwl } from '@cellwright/model';
import { Folding } from './folding.js';
import { METHODS, rearranger } from './methods.js';
import { SlotRows } from './slot-rows.js';
import { Sweeper } from './sweep.js';

const options = z.object({
  method: z.enum(METHODS).default('scs').meta({
    description:
      'How a subgroup is rearranged: by forces (sq, fvs, fvch) or by step costs (scm, scs, scsv2a, scsv2b).',
  }),
  loops: z.int().min(1).default(2).meta({ description: 'Sweeps at each pitch.', unit: 'sweeps' }),
  ties: z.enum(['random', 'stable']).optional().meta({
    description:
      'For scs, scsv2a and scsv2b: whether cells of equal slope take a random order, or keep theirs. Default: random if all cells are one size.',
  }),
  start: START_OPTION,
  pitch: z.number().min(2).optional().meta({
    description:
      'The first distance between cut lines. Default: the whole core, which forgets the current placement.',
    unit: 'slots',
  }),
  shrink: z.number().min(0.001).max(0.5).default(0.03).meta({
    description: 'Each pitch p is followed by one that is this much times p / log2(p) less.',
    unit: 'fraction',
  }),
  alpha: z.number().min(0).max(20).default(10).meta({
    description:
      "For scsv2a and scsv2b: a net's slope is its share of the core's half-perimeter to this power.",
  }),
  threshold: z.number().min(0).max(1).default(0.5).meta({
    description: "For scsv2b: nets up to this share of the core's half-perimeter all have one slope.",
    unit: 'fraction',
  }),
});
type Context = StageContext<z.output<typeof options>>;

async function quench(context: Context): Promise<Required<Pick<StageResult, 'placement' | 'metrics'>>> {
  const { method, loops, start, shrink, alpha, threshold } = context.options;
  const { netlist, rows, xy } = openLattice(context, start === 'random');
  const slots = new SlotRows(netlist, rows, xy);
  const longNets = new LongNetCost(
    alpha,
    method === 'scsv2b' ? threshold * rows.halfPerimeter : 0,
    rows.halfPerimeter,
  );
  // Cells of unequal width push their neighbours as they drift, which costs more than the drift gains.
  const ties = context.options.ties ?? (netlist.uniform ? 'random' : 'stable');
  const sweeper = new Sweeper(
    slots,
    rearranger(method, slots, longNets, ties === 'random' ? context.random : undefined),
  );
  const whole = Math.max(2, slots.columns, rows.count);
  const pitches = pitchesFrom(
    Math.min(whole, context.options.pitch ?? whole),
    method === 'sq' ? 2 : 1,
    shrink,
  );

  let sweeps = 0;
  for (const [index, pitch] of pitches.entries()) {
    for (let loop = 0; loop < loops && netlist.nets > 0 && (await context.proceed()); loop++, sweeps++) {
      sweeper.sweep(pitch, context.random);
    }
    if (index % 8 !== 0) continue;
    const placement = netlist.placementAt(slots.xy);
    const values = { pitch, hpwl: hpwl(context.design, placement) };
    context.emit({ type: 'progress', fraction: index / pitches.length, values, snapshot: () => placement });
  }
  await context.proceed();
  return { placement: netlist.placementAt(slots.xy), metrics: { sweeps, work: sweeps * netlist.cells } };
}

function pitchesFrom(first: number, last: number, shrink: number): number[] {
  const pitches: number[] = [];
  for (let pitch = first; pitch >= last && pitch > 1; pitch -= (shrink * pitch) / Math.log2(pitch))
    pitches.push(pitch);
  return pitches;
}

/** SQ knows one dimension, so it works on the rows laid end to end. */
async function quenchOneLine(context: Context): Promise<StageResult> {
  const folding = new Folding(context.design, context.state.placement);
  const { placement, metrics } = await quench({
    ...context,
    design: folding.line,
    state: { ...context.state, placement: folding.unfold(context.state.placement) },
    emit(event) {
      if (event.type !== 'progress') return context.emit(event);
      const { fraction, snapshot } = event;
      context.emit({ type: 'progress', fraction, snapshot: snapshot && (() => folding.fold(snapshot())) });
    },
  });
  return { placement: folding.fold(placement), metrics };
}

export default definePlugin({
  id: 'quenching',
  kind: 'global-placer',
  summary: 'Simulated quenching: rearranges cells between random cut lines that come ever closer.',
  reference:
    'Kaneko, Two-Dimensional Placement Optimization by Repeated Partitioning and Replacement (in Japanese), JAIST, 2002; after Sato, Simulated Quenching, ICCAD 1997.',
  unsupported: UNSUPPORTED_BY_BINS,
  options,
  metrics: {
    sweeps: { unit: 'sweeps', better: 'neither', description: 'Times that every subgroup was rearranged.' },
    work: { unit: 'trials', better: 'neither', description: 'Times that the nets of a cell were weighed.' },
  },
  run: (context) => (context.options.method === 'sq' ? quenchOneLine(context) : quench(context)),
});
