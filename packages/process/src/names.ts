import { CellwrightError, didYouMean } from '@cellwright/kernel';
import type { Layer, Library, Master } from '@cellwright/model';

function named<Item extends { name: string }>(
  items: readonly Item[],
  name: string,
  what: string,
  option: string,
): Item {
  const found = items.find((item) => item.name === name);
  if (found) return found;
  const known = items.map((item) => item.name);
  throw new CellwrightError({
    code: 'bad-option',
    message: `${option} names the ${what} "${name}", which the library does not have.`,
    remedy: `${didYouMean(name, known)}Correct the name, or give the LEF file that defines it.`,
  });
}

/** The master that an option names, if it names one. */
export function masterNamed(
  { masters }: Library,
  name: string | undefined,
  option: string,
): Master | undefined {
  return name ? named(masters, name, 'cell', option) : undefined;
}

export function routingLayerNamed({ layers }: Library, name: string, option: string): Layer {
  return named(
    layers.filter(({ kind }) => kind === 'routing'),
    name,
    'routing layer',
    option,
  );
}
