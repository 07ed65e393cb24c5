import { Frame, netlistOf, QuadraticSystem } from '@cellwright/analytic';
import type { Block } from '@cellwright/graph';
import type { CellCentres } from '@cellwright/model';
import { Team } from '@cellwright/numeric';

const ROUNDS = 3;
/** The stiffness that ties a cell to its place, where a net one cell long has 1. */
const ANCHOR = 1;
const ACCURACY = { tolerance: 0.01, maxSteps: 50 };

/** Solves for the least squared wire with cells tied to their regions, and lays each region out in that order. */
export function mapToRegions(centres: CellCentres, blocks: readonly Block[], netWeight: Float64Array): void {
  const { design, movable, at } = centres;
  if (movable.length === 0) return;
  const frame = new Frame(design, Math.sqrt(centres.areaOf(movable) / movable.length) || 1);
  const ofCell = new Int32Array(design.cells.count).fill(-1);
  movable.forEach((cell, node) => (ofCell[cell] = node));
  const netlist = netlistOf(design, centres.toPlacement(), { count: movable.length, ofCell }, frame);
  const springs = new QuadraticSystem(new Team(), { ...netlist, netWeight }, 'clique');
  const { solver } = springs;
  const position = new Float32Array(2 * movable.length);

  for (let round = 0; round < ROUNDS; round++) {
    movable.forEach((cell, node) => position.set([frame.x(at[0][cell]), frame.y(at[1][cell])], 2 * node));
    springs.measure(position);
    springs.assemble(1);
    movable.forEach((_, node) => solver.anchor(node, ANCHOR, ANCHOR));
    solver.solve(ACCURACY);
    movable.forEach((cell, node) => {
      at[0][cell] += frame.unit * solver.shift[2 * node];
      at[1][cell] += frame.unit * solver.shift[2 * node + 1];
    });
    for (const { cells, rect } of blocks) centres.spread(cells, rect);
  }
}
