import { balanceLines, blankLine } from '@cellwright/graph';
import { definePlugin, inject, token, z } from '@cellwright/kernel';
import type { Stage, StageContext, StageResult } from '@cellwright/kernel';
import { CELL_ORDER, copyPlacement, lineOfCells } from '@cellwright/model';
import type { WirelengthModel } from '@cellwright/model';
import { BalancedRows } from './rows.js';

const reference =
  'Kozawa and others, VLSI 配置手法の評価 (An Evaluation of VLSI Placement Methods), section 4.1.';

const passes = (count: number): z.ZodDefault<z.ZodInt> =>
  z.int().min(0).default(count).meta({ description: 'How often each cell is balanced.', unit: 'passes' });

const options = z.object({ passes: passes(20) });
type Options = z.output<typeof options>;

class NetBalance implements Stage<Options> {
  constructor(@inject(token('wirelength-model')) private readonly model: WirelengthModel) {}

  async run(context: StageContext<Options>): Promise<StageResult> {
    const { design, state, options, random, proceed, emit } = context;
    const placement = copyPlacement(state.placement);
    const rows = new BalancedRows(design, placement, this.model);
    let best = { length: rows.closeUp(), placement: state.placement };
    for (let pass = 0; pass < options.passes && (await proceed()); pass++) {
      let exchanges = 0;
      for (const cell of random.shuffle(rows.cells)) if (rows.balance(cell)) exchanges++;
      if (exchanges === 0) break;
      const length = rows.closeUp();
      if (length < best.length) best = { length, placement: copyPlacement(placement) };
      const values = { length: length / design.units.scale };
      emit({ type: 'progress', fraction: (pass + 1) / options.passes, values, snapshot: () => placement });
    }
    return { placement: best.placement, metrics: { length: best.length / design.units.scale } };
  }
}

const inRows = definePlugin({
  id: 'net-balance',
  kind: 'refiner',
  summary: 'Exchanges each cell with one near the point where its nets balance.',
  reference,
  unsupported: ['movable-macros', 'mixed-row-heights', 'fences'],
  options,
  metrics: {
    length: { unit: 'length', better: 'lower', description: 'By the wirelength model, with net weights.' },
  },
  useClass: NetBalance,
});

const onALine = definePlugin({
  id: 'net-balance/line',
  kind: 'global-placer',
  summary: 'Orders all cells on a line by moving each to where as many of its nets go left as right.',
  reference,
  requires: [],
  provides: [CELL_ORDER],
  options: z.object({ passes: passes(100) }),
  metrics: { line: { unit: 'length', better: 'lower', description: 'The trunk length along the line.' } },
  async run(context) {
    const { design, state, options } = context;
    const axis = blankLine(design);
    const lay = (_: number, cells: readonly number[]): void =>
      void cells.reduce((along, cell) => (axis.corner[cell] = along) + axis.size[cell], 0);
    const lines = [lineOfCells(design, state.artifacts)];
    const [order] = await balanceLines({ axis, lines, lay }, options.passes, context);
    return {
      artifacts: { [CELL_ORDER]: Int32Array.from(order) },
      metrics: { line: axis.totalSpan() / design.units.scale },
    };
  },
});

export default [inRows, onALine];
