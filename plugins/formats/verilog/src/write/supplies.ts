import { NetUse, plainName } from '@cellwright/model';
import type { Design, MasterPin } from '@cellwright/model';

/** Tells which supply each power and ground pin is on. */
export class Supplies {
  /** By the names of a cell, or `*`, and of a pin. */
  private readonly stated = new Map<string, string>();
  private readonly defaults = new Map<MasterPin['use'], string>();

  constructor(private readonly design: Design) {
    const nets = design.special?.nets ?? [];
    for (const { name, pins } of nets)
      for (const { cell, pin } of pins) this.stated.set(`${cell} ${plainName(pin)}`, name);
    for (const [use, netUse] of [
      ['power', NetUse.Power],
      ['ground', NetUse.Ground],
    ] as const) {
      const name = nets.find((net) => net.use === netUse)?.name ?? railName(design, use);
      if (name !== undefined) this.defaults.set(use, name);
    }
  }

  /** The special net that lists the pin. A supply pin that none lists is on the first of its kind. */
  netOf(cell: number, pin: MasterPin): string | undefined {
    const name = plainName(pin.name);
    return (
      this.stated.get(`${this.design.cells.names[cell]} ${name}`) ??
      this.stated.get(`* ${name}`) ??
      this.defaults.get(pin.use)
    );
  }
}

/** The name that most masters give to their pin of this use. A pin on metal outweighs one on a well. */
function railName({ library }: Design, use: MasterPin['use']): string | undefined {
  const metals = new Set(library.layers.filter(({ kind }) => kind === 'routing').map(({ name }) => name));
  const votes = new Map<string, number>();
  for (const pin of library.masters.flatMap(({ pins }) => pins)) {
    const weight = pin.shapes.some(({ layer }) => metals.has(layer)) ? library.masters.length : 1;
    if (pin.use === use) votes.set(pin.name, (votes.get(pin.name) ?? 0) + weight);
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
}
