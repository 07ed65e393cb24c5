import { OUTLINE_LAYER } from '@cellwright/model';

/** By name: the layer's number and its data type. */
export type LayerNumbers = ReadonlyMap<string, readonly [number, number]>;

export const LARGEST_NUMBER = 32_767;
const OUTLINE_NUMBER = 235;

/**
 * Layers are numbered from 1, bottom up, past the numbers that are taken: those that are `chosen`, and those of
 * layers whose name gives them, as `L68D20` does.
 */
export function layerNumbers(layers: readonly string[], chosen: LayerNumbers): LayerNumbers {
  const stated = layers.map((layer) => chosen.get(layer) ?? numbersInName(layer));
  const taken = new Set(stated.map((pair) => pair?.[0]));
  let next = 0;
  const fresh = (): readonly [number, number] => {
    while (taken.has(++next));
    return [next, 0];
  };
  return new Map(layers.map((layer, index) => [layer, stated[index] ?? fresh()]));
}

/** The name from which `layerNumbers` takes the numbers again. */
export function nameOfNumbers(layer: number, dataType: number): string {
  return `L${layer}D${dataType}`;
}

function numbersInName(layer: string): readonly [number, number] | undefined {
  if (layer === OUTLINE_LAYER) return [OUTLINE_NUMBER, 0];
  const found = /^L(\d{1,4})D(\d{1,4})$/.exec(layer);
  return found ? [Number(found[1]), Number(found[2])] : undefined;
}
