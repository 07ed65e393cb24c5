import {
  DENSITY_MODEL,
  DESCENT_HOOK,
  OPTIMIZER,
  PENALTY_SCHEDULE,
  SMOOTH_WIRELENGTH,
} from '@cellwright/analytic';
import type {
  DensityModel,
  DescentHookModel,
  OptimizerModel,
  PenaltySchedule,
  SmoothWirelengthModel,
} from '@cellwright/analytic';
import { definePlugin, inject, token } from '@cellwright/kernel';
import type { StageContext, StageResult } from '@cellwright/kernel';
import { areaUse, CELL_ROOM, freeSegments, freshPlacement, obstacleRects } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { Team } from '@cellwright/numeric';
import { withEffortFor } from './effort.js';
import { options } from './options.js';
import type { Options } from './options.js';
import { Placer } from './placer.js';

/** A thread with less work than this spends its time starting and waiting. */
const CELLS_PER_THREAD = 2500;
/** Ending this far above the wanted overflow leaves the legalizer real work, which users should know. */
const NOTABLE_EXCESS = 0.1;

/** The wires always squeeze cells a little past the target. Aiming at full rows would leave them overfull. */
const PACKED = 0.985;

function densestLegalizable(design: Design, placement: Placement): number {
  const uses = areaUse(design, freeSegments(design, obstacleRects(design, placement)));
  return Math.max(PACKED, ...uses.map(({ cellArea, freeArea }) => (cellArea > 0 ? cellArea / freeArea : 0)));
}

class Nesterov {
  constructor(
    @inject(token(SMOOTH_WIRELENGTH)) private readonly wirelength: SmoothWirelengthModel,
    @inject(token(DENSITY_MODEL)) private readonly densityModel: DensityModel,
    @inject(token(OPTIMIZER)) private readonly optimizer: OptimizerModel,
    @inject(token(PENALTY_SCHEDULE)) private readonly schedule: PenaltySchedule,
    @inject(token(DESCENT_HOOK)) private readonly hook: DescentHookModel,
  ) {}

  async run(context: StageContext<Options>): Promise<StageResult> {
    const { design, state, options, threads, emit } = context;
    const given = options.start === 'centre' ? freshPlacement(design, state.placement) : state.placement;
    const density = Math.min(options.density, densestLegalizable(design, given));
    const { wirelength, optimizer, schedule } = this;
    const parts = {
      wirelength,
      density: this.densityModel,
      optimizer,
      schedule,
      hook: this.hook.open(context),
    };
    const team = new Team(Math.min(threads, Math.ceil(design.cells.count / CELLS_PER_THREAD)));
    const placer = new Placer(
      team,
      { ...context, options: withEffortFor(design, options) },
      given,
      density,
      parts,
    );
    try {
      await placer.run();
    } finally {
      await team.close();
    }
    if (!placer.best) return {};

    const { placement, overflow } = placer.best;
    if (overflow > options.overflow + NOTABLE_EXCESS) {
      const message = `Spreading ended at ${(100 * overflow).toFixed(0)}% overflow, so legalization may lengthen the wires.`;
      emit({ type: 'warning', message });
    }
    // What an earlier stage gave the cells no longer holds either.
    const limited = placer.room ?? CELL_ROOM.of(state) ?? density < PACKED;
    const room = Float32Array.from(
      design.cells.width,
      (_, cell) => (placer.room?.[cell] ?? 1) / (density < PACKED ? density : 1),
    );
    const artifacts = limited ? CELL_ROOM.holding(room) : {};
    return { placement, artifacts, metrics: { ...placer.tally, overflow } };
  }
}

export default definePlugin({
  id: 'nesterov',
  kind: 'global-placer',
  summary:
    "Electrostatic global placement: cells repel like charges, and Nesterov's method finds the balance.",
  reference:
    'Lu et al., "ePlace: Electrostatics-Based Placement Using Fast Fourier Transform and Nesterov\'s Method", 2015; ' +
    'Cheng et al., "RePlAce: Advancing Solution Quality and Routability Validation in Global Placement", 2019',
  options,
  defines: [CELL_ROOM],
  metrics: {
    iterations: { unit: 'steps', better: 'lower' },
    overflow: { unit: 'share of cell area', better: 'lower' },
    retries: { unit: 'count', better: 'lower', description: 'Returns to the best point after diverging.' },
  },
  useClass: Nesterov,
});
