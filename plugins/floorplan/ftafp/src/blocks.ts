import { blockNets, softSize } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import type { Adjacency, Block, Parts, Problem } from './problem.js';

/** Each of the cells as a block of its own; a rectilinear one as the box round it. */
export function partsOf(design: Design, packed: Int32Array): Parts {
  const { cells } = design;
  const blockOf = new Int32Array(cells.count).fill(-1);
  const blocks = Array.from(packed, (cell, block): Block => {
    blockOf[cell] = block;
    const shape = design.shapes?.get(cell);
    const symmetry = cells.symmetry[cell];
    if (shape?.kind === 'soft') return { ...softSize(shape), symmetry, soft: shape };
    return { width: cells.width[cell], height: cells.height[cell], symmetry };
  });
  return { outline: design.die, blocks, blockOf, offsets: true };
}

/** Pre-placed blocks count for feedthroughs as the movable ones do. */
export function adjacencyOf(design: Design, parts: Parts, { obstacles }: Problem): Adjacency {
  const blockOf = parts.blockOf.slice();
  let next = parts.blocks.length;
  const given = obstacles.map(({ cell }) => {
    if (cell < 0) return next++;
    if (blockOf[cell] < 0) blockOf[cell] = next++;
    return blockOf[cell];
  });
  return {
    nets: blockNets(design, blockOf),
    blockOfBox: Int32Array.from([...parts.blocks.keys(), ...given]),
  };
}
