import { CellwrightError } from '@cellwright/kernel';
import { sitsOnRows } from '@cellwright/model';
import type { Layer, Library } from '@cellwright/model';

/** The layer of that name, or else the lowest of the direction above the rails. */
export function pinLayer(library: Library, direction: Layer['direction'], name?: string): Layer | undefined {
  const routing = library.layers.filter(({ kind }) => kind === 'routing');
  if (name !== undefined) {
    const named = routing.find((layer) => layer.name === name);
    if (named) return named;
    throw new CellwrightError({
      code: 'unknown-layer',
      message: `io-pins is to use layer "${name}", which is not a routing layer of the library.`,
      remedy: `Choose one of: ${routing.map((layer) => layer.name).join(', ')}.`,
    });
  }
  const front = routing.filter(({ backside }) => !backside);
  const suits = (layer: Layer): boolean => layer.direction === direction;
  return front.slice(railLayer(library, front) + 1).find(suits) ?? front.findLast(suits) ?? front.at(-1);
}

/** The highest layer of the ground pin in most cells. A few, such as probe points, reach far higher. */
function railLayer({ masters }: Library, layers: readonly Layer[]): number {
  const votes = layers.map(() => 0);
  for (const { pins } of masters.filter(sitsOnRows)) {
    const shapes = pins.flatMap((pin) => (pin.use === 'ground' ? pin.shapes : []));
    const top = layers.findLastIndex(({ name }) => shapes.some(({ layer }) => layer === name));
    if (top >= 0) votes[top]++;
  }
  return votes.indexOf(Math.max(...votes));
}
