import { firstIndex } from '../geometry.js';
import { NetUse } from '../design.js';
import type { Design } from '../design.js';
import type { MasterPin } from '../library.js';

export const NO_OWNER = -1;

/**
 * Says whose each pin is. A terminal is a pin of a cell's master, on a net or not, or a port. An owner is a net,
 * then a special net, and last the power and the ground of supply pins that no net lists.
 */
export class Owners {
  /** The terminals of cell c start at `firstTerminal[c]`, in the order of its master's pins. */
  readonly firstTerminal: Int32Array;
  readonly ofTerminal: Int32Array;
  /** A special net that has the name of an ordinary one is that net. */
  readonly ofSpecialNet: readonly number[];
  readonly names: readonly string[];
  private readonly uses: readonly number[];
  private readonly unlistedPower: number;

  constructor(private readonly design: Design) {
    const { cells, nets, pins, library } = design;
    const special = design.special?.nets ?? [];
    this.names = [...nets.names, ...special.map(({ name }) => name), 'power', 'ground'];
    this.uses = [
      ...(nets.use ?? new Uint8Array(nets.count)),
      ...special.map(({ use }) => use),
      NetUse.Power,
      NetUse.Ground,
    ];
    this.unlistedPower = this.names.length - 2;
    const netNamed = new Map(special.length > 0 ? nets.names.map((name, net) => [name, net]) : []);
    this.ofSpecialNet = special.map(({ name }, index) => netNamed.get(name) ?? nets.count + index);

    this.firstTerminal = new Int32Array(cells.count + 1);
    for (let cell = 0; cell < cells.count; cell++)
      this.firstTerminal[cell + 1] =
        this.firstTerminal[cell] + (library.masters[cells.master[cell]]?.pins.length ?? 1);
    this.ofTerminal = new Int32Array(this.firstTerminal[cells.count]).fill(NO_OWNER);
    this.assignSupplies();
    for (let pin = 0; pin < pins.count; pin++) this.ofTerminal[this.terminalOfPin(pin)] = pins.net[pin];
  }

  terminalOfPin(pin: number): number {
    return this.firstTerminal[this.design.pins.cell[pin]] + Math.max(0, this.design.pins.masterPin[pin]);
  }

  cellOf(terminal: number): number {
    return firstIndex(this.design.cells.count, (cell) => this.firstTerminal[cell + 1] > terminal);
  }

  terminalName(terminal: number): string {
    const { cells, library } = this.design;
    const cell = this.cellOf(terminal);
    const pin = library.masters[cells.master[cell]]?.pins[terminal - this.firstTerminal[cell]];
    return pin ? `${cells.names[cell]}/${pin.name}` : cells.names[cell];
  }

  isSupply(owner: number): boolean {
    return owner >= this.design.nets.count || this.uses[owner] >= NetUse.Power;
  }

  /** Whether the metal of two owners may meet. A supply pin that no net lists takes any supply of its kind. */
  mayMeet(a: number, b: number): boolean {
    if (a === NO_OWNER || b === NO_OWNER) return false;
    if (a === b) return true;
    const other = Math.min(a, b);
    if (Math.max(a, b) < this.unlistedPower || !this.isSupply(other)) return false;
    return this.uses[a] === this.uses[b] || this.uses[other] < NetUse.Power;
  }

  private assignSupplies(): void {
    const { cells, library, ports, special } = this.design;
    const everywhere = new Map<string, number>();
    const byCell = new Map<string, Map<string, number>>();
    special?.nets.forEach(({ pins }, index) => {
      for (const { cell, pin } of pins) {
        const owners = cell === '*' ? everywhere : (byCell.get(cell) ?? new Map<string, number>());
        if (cell !== '*') byCell.set(cell, owners);
        owners.set(pin, this.ofSpecialNet[index]);
      }
    });
    const unlisted = ({ use }: MasterPin): number =>
      use === 'power' ? this.unlistedPower : use === 'ground' ? this.unlistedPower + 1 : NO_OWNER;
    for (let cell = 0; cell < cells.count; cell++) {
      const own = byCell.get(cells.names[cell]);
      library.masters[cells.master[cell]]?.pins.forEach((pin, index) => {
        this.ofTerminal[this.firstTerminal[cell] + index] =
          own?.get(pin.name) ?? everywhere.get(pin.name) ?? unlisted(pin);
      });
    }
    for (const [cell, { specialNet }] of ports ?? []) {
      const index = special?.nets.findIndex(({ name }) => name === specialNet) ?? -1;
      if (index >= 0) this.ofTerminal[this.firstTerminal[cell]] = this.ofSpecialNet[index];
    }
  }
}
