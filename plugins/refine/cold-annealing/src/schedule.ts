/** Lengths, and so temperatures, are in sides of a mean cell. */
export interface Round {
  /** Visits to each cell. It need not be whole. */
  readonly sweeps: number;
  readonly temperature: number;
  /** How far a move may go: a length along the row, and a number of rows. */
  readonly reachX: number;
  readonly reachY: number;
}

/** The first temperature for a hundred moves a cell, and its rise for ten times as many. */
const BASE_TEMPERATURE = 0.24;
const RISE_PER_DECADE = 0.25;
const FINAL_TEMPERATURE = 0.02;
const REACH_X = 1.8;
const REACH_Y = 2;
/** A visit weighs four cards, which does as much good as two moves tried in full. */
const MOVES_PER_VISIT = 2;
/** Tiles are cut afresh for each round. Loading one costs about as much as a sweep or two. */
const ROUNDS_PER_ROOT_OF_MOVES = 0.8;

/**
 * Cools linearly, and ends with a round that takes only gains. The more moves there are, the more of the
 * placement can be melted and frozen again, so the warmer it starts.
 */
export function coolingSchedule(movesPerCell: number): Round[] {
  const count = Math.max(2, Math.round(ROUNDS_PER_ROOT_OF_MOVES * Math.sqrt(movesPerCell)));
  const first = Math.max(
    FINAL_TEMPERATURE,
    BASE_TEMPERATURE + RISE_PER_DECADE * Math.log10(movesPerCell / 100),
  );
  return Array.from({ length: count }, (_, round) => {
    const cooled = round / Math.max(1, count - 2);
    const temperature = round === count - 1 ? 0 : first + cooled * (FINAL_TEMPERATURE - first);
    return { sweeps: movesPerCell / MOVES_PER_VISIT / count, temperature, reachX: REACH_X, reachY: REACH_Y };
  });
}
