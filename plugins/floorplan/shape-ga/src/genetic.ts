import type { Random, StageContext } from '@cellwright/kernel';
import type { Placement } from '@cellwright/model';
import { crossOver, decode, encode, mutate } from './coding.js';
import type { Chromosome } from './coding.js';

export interface Breeding {
  /** With `random`, each generation is the best so far among strangers: the control for what breeding gains. */
  readonly search?: 'genetic' | 'random';
  readonly population: number;
  readonly generations: number;
  readonly crossover: number;
  readonly mutation: number;
}

export interface Judged {
  readonly fitness: number;
  /** The area of the blocks that found no place. Less of it beats any fitness. */
  readonly leftOut: number;
}

interface Individual<Result> {
  readonly chromosome: Chromosome;
  readonly result: Result;
}

/** Section 3: evolves orders of `blocks` blocks, and returns the best that `construct` made of any. */
export async function evolve<Result extends Judged>(
  blocks: number,
  construct: (order: readonly number[]) => Result,
  { search, population, generations, crossover, mutation }: Breeding,
  { random, proceed, emit }: Pick<StageContext, 'random' | 'proceed' | 'emit'>,
  picture?: (result: Result) => Placement,
): Promise<Result> {
  const grow = (chromosome: Chromosome, parents: readonly Individual<Result>[] = []): Individual<Result> =>
    parents.find((parent) => parent.chromosome.every((gene, at) => gene === chromosome[at])) ?? {
      chromosome,
      result: construct(decode(chromosome)),
    };
  const stranger = (): Individual<Result> => grow(encode(random.shuffle([...Array(blocks).keys()])));

  let individuals = [stranger()];
  while (individuals.length < population && (await proceed())) individuals.push(stranger());
  for (let generation = 1; generation <= generations && (await proceed()); generation++) {
    const next = [elite(individuals)];
    while (search === 'random' && next.length < population && (await proceed())) next.push(stranger());
    while (next.length < population && (await proceed())) {
      const parents = [roulette(individuals, random), roulette(individuals, random)];
      const cut = random.next() < crossover ? 1 + random.int(blocks - 1) : 0;
      for (const child of crossOver(parents[0].chromosome, parents[1].chromosome, cut)) {
        if (next.length < population)
          next.push(grow(random.next() < mutation ? mutate(child, random) : child, parents));
      }
    }
    individuals = next;
    emit({
      type: 'progress',
      fraction: generation / generations,
      values: { fitness: elite(next).result.fitness },
      snapshot: picture && (() => picture(elite(next).result)),
    });
  }
  return elite(individuals).result;
}

function elite<One extends Individual<Judged>>(individuals: readonly One[]): One {
  const lead = (a: Judged, b: Judged): number => b.leftOut - a.leftOut || a.fitness - b.fitness;
  return individuals.reduce((best, other) => (lead(other.result, best.result) > 0 ? other : best));
}

function roulette<One extends Individual<Judged>>(individuals: readonly One[], random: Random): One {
  let ball = random.next() * individuals.reduce((sum, { result }) => sum + result.fitness, 0);
  return individuals.find(({ result }) => (ball -= result.fitness) < 0) ?? individuals[0];
}
