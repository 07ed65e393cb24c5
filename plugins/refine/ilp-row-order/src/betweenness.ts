import type { RowGraph } from './graph.js';
import { sum } from './program.js';
import type { Program, Term } from './program.js';

/** The constraints grow with the fourth power of the rows. */
export const MOST_TIGHTENED_ROWS = 10;

/**
 * Constraints that every order meets, and few fractional solutions do (Caprara, Oswald, Reinelt, Schwarz and Traversi,
 * 2011). Without them the program's relaxation knows little more than each group's nearest neighbours, and the
 * search must try nearly every order. `distance` gives the rows from one group to another, and `row` is the start.
 */
export function tighten(
  program: Program,
  { size, links }: RowGraph,
  row: Int32Array,
  distance: (i: number, j: number) => Term[],
): void {
  const all = Array.from({ length: size }, (_, group) => group);
  const pairsOf = (groups: readonly number[]): number[][] =>
    groups.flatMap((i) => groups.filter((j) => j > i).map((j) => [i, j]));

  // between[k][i][j]: group k lies between groups i and j.
  const between = all.map(() => all.map((): number[] => []));
  for (const [i, j] of pairsOf(all)) {
    const others = all.filter((k) => k !== i && k !== j);
    for (const k of others) {
      between[k][i][j] = program.add(Number(row[i] < row[k] !== row[j] < row[k]));
      between[k][j][i] = between[k][i][j];
    }
    const passed = others.map((k) => between[k][i][j]);
    program.constraints.push({ terms: [...distance(i, j), ...sum(passed, -1)], min: 1, max: 1 });
  }
  for (const [i, j] of pairsOf(all)) {
    for (const k of all.slice(j + 1)) {
      program.exactlyOne([between[i][j][k], between[j][i][k], between[k][i][j]]);
      // A fourth group parts none of the three pairs, or two of them.
      for (const parts of between.filter((_, fourth) => ![i, j, k].includes(fourth))) {
        const sides = [parts[i][j], parts[i][k], parts[j][k]];
        program.constraints.push({ terms: sum(sides), max: 2 });
        for (const side of sides)
          program.constraints.push({ terms: sides.map((other) => [other, other === side ? 1 : -1]), max: 0 });
      }
    }
  }

  // A link of more than two groups pays for each other group that parts any two of its own.
  for (const { groups, weight } of links.filter((link) => link.groups.length > 2)) {
    for (const k of all.filter((group) => !groups.includes(group))) {
      const parted = pairsOf(groups).map(([i, j]) => between[k][i][j]);
      const passes = program.add(Number(parted.some((variable) => program.start[variable])), weight);
      for (const variable of parted)
        program.constraints.push({
          terms: [
            [passes, 1],
            [variable, -1],
          ],
          min: 0,
        });
    }
  }
}
