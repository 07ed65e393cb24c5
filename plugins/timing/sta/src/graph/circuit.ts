import { CellKind, masterPinName, PinDirection, plainName } from '@cellwright/model';
import type {
  Design,
  Terminal,
  TimingCell,
  TimingConstraints,
  TimingLibrary,
  TimingPin,
} from '@cellwright/model';

/**
 * A design joined to its timing library. Each pin is a vertex with the pin's number. A pin that both drives its
 * net and listens to it has a second vertex, after all the others, for listening.
 */
export class Circuit {
  readonly warnings: string[] = [];
  /** By cell. */
  readonly types: readonly (TimingCell | undefined)[];
  /** By pin: its name within its cell, and what the library says of it. */
  readonly names: readonly string[];
  readonly models: readonly (TimingPin | undefined)[];
  /** By pin: whether it drives its net, and the vertex at which it listens, or -1. */
  readonly drives: Uint8Array;
  readonly listener: Int32Array;
  /** By vertex. */
  readonly pinOf: Int32Array;

  constructor(
    readonly design: Design,
    readonly library: TimingLibrary,
    readonly constraints: TimingConstraints,
  ) {
    const { cells, pins } = design;
    const byMaster = design.library.masters.map(({ name }) => library.cells.get(plainName(name)));
    this.types = Array.from(cells.master, (master) => byMaster[master]);
    this.names = Array.from(pins.cell, (_, pin) => plainName(masterPinName(design, pin) ?? ''));
    this.models = this.names.map((name, pin) => this.types[pins.cell[pin]]?.pins.get(name));
    this.drives = new Uint8Array(pins.count);
    this.listener = new Int32Array(pins.count).fill(-1);
    const both: number[] = [];
    for (let pin = 0; pin < pins.count; pin++) {
      const direction = this.models[pin]?.direction ?? pins.direction[pin];
      const either =
        direction === PinDirection.Inout || (direction === PinDirection.Unknown && this.isPort(pin));
      this.drives[pin] = Number(either || direction === PinDirection.Output);
      if (either) this.listener[pin] = pins.count + both.push(pin) - 1;
      else if (!this.drives[pin]) this.listener[pin] = pin;
    }
    this.pinOf = new Int32Array(pins.count + both.length).map((_, vertex) =>
      vertex < pins.count ? vertex : both[vertex - pins.count],
    );
    this.warnOfCells();
  }

  isPort(pin: number): boolean {
    return this.design.cells.kind[this.design.pins.cell[pin]] === CellKind.Port;
  }

  pinsOfCell(cell: number): Int32Array {
    const { pinStart, pins } = this.design.cells;
    return pins.subarray(pinStart[cell], pinStart[cell + 1]);
  }

  /** The connected pins among those that the terminal stands for. */
  pinsAt({ cell, masterPin }: Terminal): Int32Array {
    return this.pinsOfCell(cell).filter(
      (pin) => masterPin === undefined || this.design.pins.masterPin[pin] === masterPin,
    );
  }

  /** The pin of that name on the same cell, or -1 if it is not connected. */
  sibling(pin: number, name: string): number {
    const { pinStart, pins } = this.design.cells;
    const cell = this.design.pins.cell[pin];
    for (let at = pinStart[cell]; at < pinStart[cell + 1]; at++)
      if (this.names[pins[at]] === name) return pins[at];
    return -1;
  }

  private warnOfCells(): void {
    const { cells, library } = this.design;
    const unknown = new Set<string>();
    let latches = 0;
    this.types.forEach((type, cell) => {
      if (type?.storage === 'latch') latches++;
      if (!type && cells.master[cell] >= 0 && cells.pinStart[cell + 1] - cells.pinStart[cell] > 1)
        unknown.add(library.masters[cells.master[cell]].name);
    });
    const names =
      [...unknown].slice(0, 5).join(', ') + (unknown.size > 5 ? ` and ${unknown.size - 5} more` : '');
    if (unknown.size > 0)
      this.warnings.push(`No Liberty file describes ${names}, so no path runs through those cells.`);
    if (latches > 0)
      this.warnings.push(`Latches (${latches} here) borrow no time: their data is due when they open.`);
  }
}
