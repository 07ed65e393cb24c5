import { plainName } from '@cellwright/model';
import type { Design, PathPoints, Setting, Terminal, TimingConstraints } from '@cellwright/model';

/** What the constraints say of one pin, by naming it or its cell. */
export class Marks {
  /** The clocks that start here. */
  readonly sources: number[] = [];
  /** The lists of exceptions that it is in. */
  readonly points = new Set<PathPoints>();
  readonly settings: Setting[] = [];
  /** The arcs of its cell that are disabled. */
  readonly bans: { readonly from?: string; readonly to?: string }[] = [];
  held?: boolean;
  disabled = false;
  /** Whether a minimum or maximum delay names this very pin as its start, or as its end. */
  startsDelay = false;
  endsDelay = false;
}

interface Entry {
  /** The pin's name and, if it was connected, its index. Without a name the entry is for all pins of the cell. */
  readonly name?: string;
  readonly pin?: number;
  readonly mark: (marks: Marks) => void;
}

/** Finds a pin's marks. A pin stays the one that was named when its master is swapped or it is connected anew. */
export class MarkIndex {
  private readonly entries = new Map<number, Entry[]>();
  /** The cells that the constraints hold to their place in the logic. */
  private readonly named = new Set<number>();

  constructor(
    private readonly design: Design,
    { clocks, cases, disabled, exceptions, hold, settings = [] }: TimingConstraints,
  ) {
    clocks.forEach(({ sources, derivation }, clock) => {
      for (const source of sources) this.add(source, (marks) => marks.sources.push(clock));
      if (derivation) this.named.add(derivation.source.cell);
    });
    for (const { terminal, value } of cases) this.add(terminal, (marks) => (marks.held = value));
    for (const ban of disabled) {
      const wholeCell = ban.terminal.masterPin === undefined && design.cells.master[ban.terminal.cell] >= 0;
      this.add(ban.terminal, (marks) => (wholeCell ? marks.bans.push(ban) : (marks.disabled = true)));
    }
    for (const { rule, from, through, to } of [...exceptions, ...(hold?.exceptions ?? [])]) {
      for (const points of [from, ...through, to]) {
        if (!points) continue;
        for (const terminal of points.terminals) {
          const segment = 'delay' in rule && terminal.masterPin !== undefined;
          this.add(terminal, (marks) => {
            marks.points.add(points);
            marks.startsDelay ||= segment && points === from;
            marks.endsDelay ||= segment && points === to;
          });
        }
      }
    }
    for (const setting of settings)
      if (setting.terminal) this.add(setting.terminal, (marks) => marks.settings.push(setting));
  }

  names(cell: number): boolean {
    return this.named.has(cell);
  }

  at(cell: number, pin: number, name: string): Marks | undefined {
    const isNew = pin >= this.design.pins.count;
    let marks: Marks | undefined;
    for (const entry of this.entries.get(cell) ?? [])
      if (entry.name === undefined || (isNew ? entry.name === name : entry.pin === pin))
        entry.mark((marks ??= new Marks()));
    return marks;
  }

  private add({ cell, masterPin }: Terminal, mark: Entry['mark']): void {
    const { cells, pins, library } = this.design;
    const entries = this.entries.get(cell) ?? [];
    this.entries.set(cell, entries);
    this.named.add(cell);
    if (masterPin === undefined) {
      entries.push({ mark });
      return;
    }
    const own = cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1]);
    const name = plainName(library.masters[cells.master[cell]]?.pins[masterPin]?.name ?? '');
    entries.push({ name, pin: own.find((pin) => pins.masterPin[pin] === masterPin), mark });
  }
}
