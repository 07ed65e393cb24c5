import type { MilpProblem, MilpSolver } from '@cellwright/kernel';
import { MOST_TIGHTENED_ROWS, tighten } from './betweenness.js';
import { crossings, rowsOf } from './graph.js';
import type { Ordering, RowGraph } from './graph.js';
import { Program, sum } from './program.js';
import type { Term } from './program.js';

/** The program has about n³ / 2 variables. */
export const MOST_ROWS = 40;
const TOLERANCE = 1e-4;

/** Solves the paper's program from a known order, and never returns a worse order or bound. */
export async function orderByIlp(
  graph: RowGraph,
  known: Ordering,
  solver: MilpSolver,
  limits: Parameters<MilpSolver['solve']>[1],
): Promise<Ordering> {
  const { size } = graph;
  const { values, bound } = await solver.solve(formulate(graph, known.order), limits);
  const found = known.order.map(
    (_, row) => known.order.find((group) => values[group * size + row] > 0.5) ?? -1,
  );
  const isBetter = !found.includes(-1) && crossings(graph, found) < crossings(graph, known.order);
  // Costs are whole numbers, so the bound can be rounded up.
  return {
    order: isBetter ? found : known.order,
    bound: Math.max(known.bound, Math.ceil(bound - TOLERANCE)),
  };
}

/** Equations 1 to 8, with `order` as the starting solution. Variable i × n + j is x(i, j). */
export function formulate({ size, links }: RowGraph, order: readonly number[]): MilpProblem {
  const program = new Program();
  const { constraints } = program;
  const all = [...order.keys()];
  const distances = all.slice(1);
  const row = rowsOf(order);

  // x[i][j]: group i is in row j. (2) and (3).
  const x = all.map((i) => all.map((j) => program.add(Number(row[i] === j))));
  for (const i of all) program.exactlyOne(x[i]);
  for (const j of all) program.exactlyOne(x.map((rows) => rows[j]));
  const rowOf = (i: number, sign: number): Term[] => distances.map((j) => [x[i][j], sign * j]);

  // y[i][j][k - 1]: groups i and j are k rows apart. One variable serves both ways round, which is (4).
  const weight = all.map(() => all.map(() => 0));
  for (const link of links)
    if (link.groups.length === 2) weight[Math.min(...link.groups)][Math.max(...link.groups)] += link.weight;
  const y = all.map((): number[][] => []);
  const apart = (i: number, j: number): Term[] => distances.map((k) => [y[i][j][k - 1], k]);
  for (const i of all) {
    for (const j of all.slice(i + 1)) {
      y[i][j] = distances.map((k) =>
        program.add(Number(Math.abs(row[i] - row[j]) === k), (k - 1) * weight[i][j]),
      );
      y[j][i] = y[i][j];
      program.exactlyOne(y[i][j]);
      // (8), and its mirror image, without which a group could lie far above another for nothing.
      for (const sign of [1, -1])
        constraints.push({ terms: [...apart(i, j), ...rowOf(i, -sign), ...rowOf(j, sign)], min: 0 });
    }
  }
  // (6) and (7).
  for (const i of all) {
    for (const k of distances) {
      const others = all.filter((j) => j !== i).map((j) => y[i][j][k - 1]);
      constraints.push({ terms: sum(others), max: k < size / 2 ? 2 : 1 });
    }
  }

  if (size <= MOST_TIGHTENED_ROWS) {
    tighten(program, { size, links }, row, apart);
    return program;
  }
  // Beyond the paper: a link of more than two groups pays for the rows that it passes above its lowest.
  for (const link of links.filter(({ groups }) => groups.length > 2)) {
    const rows = link.groups.map((group) => row[group]);
    const lowest = program.add(Math.min(...rows), 0, size);
    const passed = program.add(Math.max(...rows) - Math.min(...rows) + 1 - rows.length, link.weight, size);
    for (const group of link.groups) {
      const above: Term[] = [...rowOf(group, 1), [lowest, -1]];
      constraints.push({ terms: above, min: 0 }, { terms: [...above, [passed, -1]], max: rows.length - 1 });
    }
  }
  return program;
}
