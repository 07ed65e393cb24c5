import type { Group } from './syntax.js';

/** Each condition's word in a k-factor's name, and its attribute in `operating_conditions`. */
const CONDITIONS = [
  ['process', 'process'],
  ['volt', 'voltage'],
  ['temp', 'temperature'],
] as const;

/** A library's k-factors, which carry its tables from the nominal conditions to its default ones. */
export class Scaling {
  /** The process, the voltage and the temperature, as far as the library states them. */
  readonly conditions: readonly (number | undefined)[];
  private readonly offsets: readonly number[];

  constructor(
    private readonly library: Group,
    private readonly own?: Group,
  ) {
    const name = library.text('default_operating_conditions');
    const chosen = library.all('operating_conditions').find(({ names }) => names[0] === name);
    const nominal = CONDITIONS.map(([, attribute]) => library.number(`nom_${attribute}`));
    this.conditions = CONDITIONS.map(([, attribute], at) => chosen?.number(attribute) ?? nominal[at]);
    this.offsets = this.conditions.map((value = 0, at) => value - (nominal[at] ?? value));
  }

  /** A cell may name a group of factors that go before the library's. */
  forCell(cell: Group): Scaling {
    const name = cell.text('scaling_factors');
    const own = name && this.library.all('scaling_factors').find(({ names }) => names[0] === name);
    return own ? new Scaling(this.library, own) : this;
  }

  /** For a quantity such as `cell_rise` or `pin_cap`. */
  factor(quantity: string): number {
    return this.offsets.reduce((product, offset, at) => {
      if (offset === 0) return product;
      const name = `k_${CONDITIONS[at][0]}_${quantity}`;
      return product * (1 + offset * (this.own?.number(name) ?? this.library.number(name) ?? 0));
    }, 1);
  }
}
