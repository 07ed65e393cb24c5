/** A Boolean function: a constant, a pin by its name, or an operator. */
export type Logic =
  boolean | string | { readonly operator: 'not' | 'and' | 'or' | 'xor'; readonly operands: readonly Logic[] };

/** How an output follows an input, as bits. Zero means that it does not. */
export const Sense = { None: 0, Positive: 1, Negative: 2, Both: 3 } as const;
export type Sense = (typeof Sense)[keyof typeof Sense];

/** The pins whose values are known. */
export type KnownPins = ReadonlyMap<string, boolean>;

/** Beyond this many free inputs, a sense is not worked out. */
const MOST_INPUTS = 10;

/** The function's value, or undefined if the known pins do not settle it. */
export function logicValue(logic: Logic, known: KnownPins): boolean | undefined {
  if (typeof logic === 'boolean') return logic;
  if (typeof logic === 'string') return known.get(logic);
  const values = logic.operands.map((operand) => logicValue(operand, known));
  if (logic.operator === 'and' && values.includes(false)) return false;
  if (logic.operator === 'or' && values.includes(true)) return true;
  if (values.includes(undefined)) return undefined;
  if (logic.operator === 'xor') return values.filter(Boolean).length % 2 === 1;
  return logic.operator === 'not' ? !values[0] : values[0];
}

/** How the function follows `input`, over all values of the pins that are not known. */
export function logicSense(logic: Logic, input: string, known: KnownPins = new Map()): Sense {
  const names = new Set(pinsOf(logic));
  const free = [...names].filter((name) => name !== input && !known.has(name));
  if (!names.has(input) || free.length > MOST_INPUTS) return Sense.Both;
  const trial = new Map(known);
  let sense = 0;
  for (let bits = 0; bits < 2 ** free.length; bits++) {
    free.forEach((name, at) => trial.set(name, ((bits >> at) & 1) === 1));
    const low = logicValue(logic, trial.set(input, false));
    const high = logicValue(logic, trial.set(input, true));
    if (low !== high) sense |= high ? Sense.Positive : Sense.Negative;
  }
  return sense as Sense;
}

function pinsOf(logic: Logic): string[] {
  if (typeof logic === 'boolean') return [];
  return typeof logic === 'string' ? [logic] : logic.operands.flatMap(pinsOf);
}
