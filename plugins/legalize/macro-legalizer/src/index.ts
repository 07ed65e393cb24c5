import { definePlugin } from '@cellwright/kernel';
import {
  BlockPlacer,
  CellKind,
  cellsWhere,
  copyPlacement,
  displacement,
  largestFirst,
  lockCells,
  negotiatePlaces,
  obstacleRects,
  QUARTER_TURN,
  weightedHpwl,
} from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { alignToTracks } from './align.js';
import { untangle } from './anneal.js';
import { ConstraintGraphs } from './constraints.js';
import { Lattice } from './lattice.js';
import type { Pair } from './lattice.js';
import { leastMovement } from './least-movement.js';
import { fitsOnlyTurned, mayTurn, noRoom, turn } from './turn.js';

/** Where the constraint graphs lengthen the wires by more than this factor, negotiation is tried too. */
const TOLERABLE = 1.05;
/** How far each further attempt may rearrange the macros. */
const BOLDNESS = [0.05, 0.2, 0.5, 1, 1];

export default definePlugin({
  id: 'macro-legalizer',
  kind: 'legalizer',
  summary: 'Separates movable macros with little movement, by constraint graphs, and locks them.',
  reference: 'Cong and Xie, "A Robust Mixed-Size Legalization and Detailed Placement Algorithm", 2008',
  provides: ['global-placement'],
  resolves: ['movable-macros'],
  changes: ['design'],
  metrics: {
    'macros.displacement': {
      unit: 'length',
      better: 'lower',
      description: 'The mean distance that a macro moved.',
    },
    'macros.annealings': {
      unit: 'count',
      better: 'lower',
      description: 'How often annealing had to untangle them.',
    },
  },
  async run({ design, state, random, proceed, emit }) {
    const { cells } = design;
    const macros = cellsWhere(design, (cell) => !cells.fixed[cell] && cells.kind[cell] === CellKind.Macro);
    await proceed();
    if (macros.length === 0) return {};
    const placement = copyPlacement(state.placement);
    if (design.rules.macrosOnRows) for (const cell of macros) placement.orientation[cell] &= ~QUARTER_TURN;
    for (const cell of macros) if (fitsOnlyTurned(design, placement, cell)) turn(design, placement, cell);

    const solid = macros.filter((cell) => cells.solid[cell]);
    let lattice = new Lattice(design, placement, solid);
    let position = await separate(lattice, proceed);
    const parted = copyPlacement(placement);
    if (position) lattice.writeTo(parted, position);
    const length = position ? weightedHpwl(design, parted) : Infinity;
    if (length > TOLERABLE * weightedHpwl(design, placement)) {
      const negotiated = copyPlacement(placement);
      const left = await negotiatePlaces(
        design,
        negotiated,
        solid,
        obstacleRects(design, placement),
        proceed,
      );
      if (!position || (left === 0 && weightedHpwl(design, negotiated) < length)) {
        lattice = new Lattice(design, negotiated, solid);
        position = await separate(lattice, proceed);
      }
    }
    let annealings = 0;
    while (!position && annealings < BOLDNESS.length && (await proceed())) {
      untangle(lattice, BOLDNESS[annealings++], random);
      position = await separate(lattice, proceed);
    }
    if (position) lattice.writeTo(placement, position);

    const stuck = settle(design, placement, macros);
    if (stuck !== undefined) return { placement, failure: noRoom(design, placement, stuck) };
    const [astray] = alignToTracks(design, placement, macros);
    if (astray !== undefined) {
      const message = `Some pins of macros such as "${cells.names[astray]}" lie between the tracks, so a router must leave the tracks to reach them. Where macros touch, a halo leaves them room to shift.`;
      emit({ type: 'warning', message });
    }
    const moved = displacement(design, state.placement, placement).total / macros.length;
    const metrics = { 'macros.displacement': moved, 'macros.annealings': annealings };
    return { design: lockCells(design, macros), placement, metrics };
  },
});

/** Parts the pairs that overlap, and again for those that then meet, until none does. Gives up if they cannot fit. */
async function separate(
  lattice: Lattice,
  proceed: () => Promise<boolean>,
): Promise<Pair<number[]> | undefined> {
  const graphs = new ConstraintGraphs(lattice);
  for (;;) {
    await proceed();
    const position: Pair<number[]> = [
      leastMovement(lattice, graphs.constraints, 0),
      leastMovement(lattice, graphs.constraints, 1),
    ];
    if (graphs.addOverlaps(position) === 0) return position;
    if (!graphs.makeFit()) return undefined;
  }
}

/**
 * The lattice knows nothing of ragged rows or of the shapes of fences. So each macro finally takes the nearest
 * legal place, which is nearly always where it is. Returns a macro that has none.
 */
function settle(design: Design, placement: Placement, macros: Int32Array): number | undefined {
  const order = largestFirst(design, macros);
  const stuckIn = (packed: boolean, turning = false): number | undefined => {
    const placer = new BlockPlacer(design, placement, obstacleRects(design, placement));
    const placeTurned = (cell: number): boolean => {
      turn(design, placement, cell);
      return placer.place(cell, packed);
    };
    return order.find(
      (cell) => !placer.place(cell, packed) && !(turning && mayTurn(design, cell) && placeTurned(cell)),
    );
  };
  if (stuckIn(false) === undefined || stuckIn(true) === undefined) return undefined;
  // The second round starts with those turned that the first had to turn.
  return stuckIn(true, true) === undefined ? undefined : stuckIn(true, true);
}
