/** A signal or its inverse, as 2 × signal + 1 if inverted. Signal 0 is the constant, so 0 and 1 mean themselves. */
export type Literal = number;

/** Numbers signals so that two get one number if they are the same function of the same signals. */
export class SignalTable {
  private readonly numbers = new Map<string, number>([['constant', 0]]);

  get count(): number {
    return this.numbers.size;
  }

  /** A signal of which only the name is known, such as an input or the output of a register. */
  source(name: string): Literal {
    return this.literal(`source ${name}`);
  }

  /**
   * The output of a gate. Its table is rewritten over the distinct signals that matter to it, in rising order,
   * which makes buffers, inverters, constants and the order of the pins vanish.
   */
  gate(table: Uint8Array, inputs: readonly Literal[]): Literal {
    const signals = [...new Set(inputs.map((input) => input >> 1))].filter(Boolean).sort((a, b) => a - b);
    const places = inputs.map((input) => signals.indexOf(input >> 1));
    let values = Array.from({ length: 2 ** signals.length }, (_, row) => {
      let own = 0;
      for (let pin = 0; pin < inputs.length; pin++) {
        const value = places[pin] < 0 ? 0 : (row >> places[pin]) & 1;
        own |= (value ^ (inputs[pin] & 1)) << pin;
      }
      return table[own];
    });
    for (let place = signals.length - 1; place >= 0; place--) {
      const bit = 1 << place;
      if (values.some((value, row, all) => value !== all[row ^ bit])) continue;
      values = values.filter((_, row) => !(row & bit));
      signals.splice(place, 1);
    }
    const [inverted] = values;
    if (signals.length <= 1) return 2 * (signals[0] ?? 0) + inverted;
    return this.literal(`${signals.join()} ${values.map((value) => value ^ inverted).join('')}`) + inverted;
  }

  private literal(key: string): Literal {
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return 2 * (this.numbers.get(key) as number);
  }
}
