import { cellsWhere, plainName } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import type { Selection } from './scene.js';

export interface Hit {
  readonly kind: 'cell' | 'net' | 'master';
  readonly index: number;
  readonly name: string;
}

/**
 * Exact names first, then those that start with the text, then those that hold it. Case and escapes do not matter.
 * `total` counts those beyond `most` too. A master is found only if it is used.
 */
export function findByName(design: Design, text: string, most: number): { hits: Hit[]; total: number } {
  const { cells, nets, library } = design;
  const wanted = plainName(text.trim()).toLowerCase();
  const used = new Set(cells.master);
  const masters = library.masters.map(({ name }, index) => (used.has(index) ? name : ''));
  const lists = { master: masters, cell: cells.names, net: nets.names };
  const ranks: Hit[][] = [[], [], [], []];
  let total = 0;
  for (const kind of wanted === '' ? [] : (['master', 'cell', 'net'] as const)) {
    lists[kind].forEach((name, index) => {
      const plain = plainName(name).toLowerCase();
      const at = plain.indexOf(wanted);
      if (at < 0) return;
      total++;
      // A cell that has its master's name, as those of masks do, comes before the master.
      const rank = name === text.trim() && kind !== 'master' ? 0 : plain === wanted ? 1 : at === 0 ? 2 : 3;
      if (ranks[rank].length < most) ranks[rank].push({ kind, index, name });
    });
  }
  return { hits: ranks.flat().slice(0, most), total };
}

/** A master stands for all its cells. */
export function selectionOf(design: Design, { kind, index }: Hit): Selection {
  if (kind === 'net') return { cells: [], marks: [], net: index };
  const cells = kind === 'cell' ? [index] : cellsWhere(design, (cell) => design.cells.master[cell] === index);
  return { cells: [...cells], marks: [] };
}
