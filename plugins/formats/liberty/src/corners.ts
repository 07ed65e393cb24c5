import type { TimingCell, TimingCorner } from '@cellwright/model';

interface Shelf {
  readonly name: string;
  readonly cells: Map<string, TimingCell>;
}

/** Sorts the libraries' cells by the conditions that they were measured at. */
export class Corners {
  private readonly shelves = new Map<string, Shelf>();

  constructor(private readonly several: boolean) {}

  /** Where the cells of a library with those conditions go. The first such library gives the corner its name. */
  cellsAt(conditions: readonly (number | undefined)[], name: string): Map<string, TimingCell> {
    const key = this.several ? conditions.join() : '';
    const shelf = this.shelves.get(key) ?? { name, cells: new Map() };
    this.shelves.set(key, shelf);
    return shelf.cells;
  }

  /**
   * Conditions make a corner only if some cell is given at others too: a memory's library often differs from that of
   * the gates by a few degrees. A corner takes the cells that it lacks from the first library that has them.
   */
  finish(): TimingCorner[] {
    const shelves = [...this.shelves.values()];
    const rivals = shelves.filter((shelf) =>
      shelves.some(
        (other) => other !== shelf && [...shelf.cells.keys()].some((name) => other.cells.has(name)),
      ),
    );
    return (rivals.length > 0 ? rivals : shelves.slice(0, 1)).map((corner) => {
      const cells = new Map<string, TimingCell>();
      for (const shelf of shelves)
        for (const [name, cell] of shelf.cells)
          if (!cells.has(name)) cells.set(name, corner.cells.get(name) ?? cell);
      return { name: corner.name, cells };
    });
  }
}
