import type { Random } from '@cellwright/kernel';

/**
 * Grefenstette's coding of an order of 0 to n - 1: each gene is the rank, from 1, of the next block among those still
 * left. Any mix of two chromosomes is then an order again.
 */
export type Chromosome = readonly number[];

export function encode(order: readonly number[]): Chromosome {
  return order.map((block, at) => 1 + order.slice(at).filter((later) => later < block).length);
}

export function decode(chromosome: Chromosome): number[] {
  const left = [...chromosome.keys()];
  return chromosome.map((gene) => left.splice(gene - 1, 1)[0]);
}

/** Exchanges the genes from `cut` on. */
export function crossOver(a: Chromosome, b: Chromosome, cut: number): [Chromosome, Chromosome] {
  return [
    [...a.slice(0, cut), ...b.slice(cut)],
    [...b.slice(0, cut), ...a.slice(cut)],
  ];
}

/** Draws one gene afresh. */
export function mutate(chromosome: Chromosome, random: Random): Chromosome {
  const at = random.int(chromosome.length);
  return chromosome.with(at, 1 + random.int(chromosome.length - at));
}
