import type { Design } from '../design.js';

/** The name of the pin within its cell, if the cell has a master. */
export function masterPinName({ cells, pins, library }: Design, pin: number): string | undefined {
  return library.masters[cells.master[pins.cell[pin]]]?.pins[pins.masterPin[pin]]?.name;
}

/** `cell/pin`, or the name of a port. */
export function pinName(design: Design, pin: number): string {
  const [cell, own] = [design.cells.names[design.pins.cell[pin]], masterPinName(design, pin)];
  return own === undefined ? cell : `${cell}/${own}`;
}
