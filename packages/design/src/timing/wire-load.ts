/** A library's guess at a net's wire from its fanout alone. */
export interface WireLoad {
  /** In kilohms and picofarads for each unit of its lengths. */
  readonly resistance: number;
  readonly capacitance: number;
  /** In rising order of fanout. */
  readonly lengths: readonly (readonly [fanout: number, length: number])[];
  /** The length of each fanout beyond the table. */
  readonly slope: number;
}

export function wireLoadLength({ lengths, slope }: WireLoad, fanout: number): number {
  const next = lengths.findIndex(([listed]) => listed >= fanout);
  const [from, length] = lengths.at(next > 0 ? next - 1 : next) ?? [0, 0];
  const rate = next > 0 ? (lengths[next][1] - length) / (lengths[next][0] - from) : slope;
  return Math.max(0, length + rate * (fanout - from));
}
