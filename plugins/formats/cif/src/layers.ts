import { distinctNames } from '@cellwright/model';

const LONGEST = 4;

/**
 * CIF's names have up to four capitals and digits. A longer one keeps its first letter and its number, as `M2` for
 * `metal2`, or without a number its first four letters. Those that are `chosen` stay as they are.
 */
export function layerNames(
  layers: readonly string[],
  chosen: ReadonlyMap<string, string>,
): Map<string, string> {
  const others = layers.filter((layer) => !chosen.has(layer));
  const taken = [...new Set(chosen.values())];
  const names = distinctNames([...taken, ...others.map(shortened)], '', LONGEST).slice(taken.length);
  return new Map(layers.map((layer) => [layer, chosen.get(layer) ?? names[others.indexOf(layer)]]));
}

function shortened(layer: string): string {
  const plain = layer.toUpperCase().replace(/[^A-Z\d]/g, '') || 'L';
  const number = /\d{1,3}$/.exec(plain)?.[0];
  return plain.length > LONGEST && number ? plain[0] + number : plain.slice(0, LONGEST);
}
