/** One kind of fault, with the first few offenders. */
export interface Violation {
  readonly kind: string;
  readonly count: number;
  /** The count stopped early, and there may be more. */
  readonly capped?: boolean;
  /** Names for people: cells, or pairs of cells. */
  readonly examples: readonly string[];
  /** The cells behind the examples. */
  readonly cells: readonly number[];
}

const MAX_EXAMPLES = 20;

/** Gathers faults by kind. */
export class ViolationLog {
  private readonly byKind = new Map<
    string,
    Violation & { count: number; examples: string[]; cells: number[] }
  >();

  /** Returns how many faults of that kind there now are. */
  add(kind: string, example: string, cells: readonly number[] = []): number {
    const entry = this.byKind.get(kind) ?? { kind, count: 0, examples: [], cells: [] };
    this.byKind.set(kind, entry);
    if (entry.count < MAX_EXAMPLES) {
      entry.examples.push(example);
      entry.cells.push(...cells);
    }
    return ++entry.count;
  }

  markCapped(kind: string): void {
    const entry = this.byKind.get(kind);
    if (entry) this.byKind.set(kind, { ...entry, capped: true });
  }

  list(): Violation[] {
    return [...this.byKind.values()];
  }
}

/** Such as `2 overlap (a / b, c / d); 1 off-row (e)`. */
export function describeViolations(violations: readonly Violation[]): string {
  return violations
    .map(({ kind, count, capped, examples }) => {
      const names = examples.slice(0, 3).join(', ') + (count > 3 ? ', ...' : '');
      return `${count}${capped ? '+' : ''} ${kind} (${names})`;
    })
    .join('; ');
}
