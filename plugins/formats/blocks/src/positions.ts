import { CellKind, Fixity, isPlaced, resizeCells } from '@cellwright/model';
import type { Design, PlacedDesign, Size } from '@cellwright/model';
import { NameTable, parsePl, quote } from '@cellwright/text';
import type { Emit, PlFile, Source } from '@cellwright/text';
import type { Blocks } from './blocks-file.js';

/** Gives soft blocks their `DIMS`. One that has none is unplaced. */
function withSizes(design: Design, { placement, dims }: PlFile): PlacedDesign {
  const sizes = new Map<number, Size>();
  for (const [cell, { kind }] of design.shapes ?? []) {
    if (kind !== 'soft') continue;
    const size = dims.get(cell);
    if (size) sizes.set(cell, size);
    else placement.x[cell] = placement.y[cell] = NaN;
  }
  return { design: resizeCells(design, sizes), placement };
}

/** The design's own `.pl` file: where the pads are, and the blocks that are marked `/FIXED`. */
export function readStart(design: Design, blocks: Blocks, source: Source, emit: Emit): PlacedDesign {
  const file = parsePl(source, blocks.names, emit);
  const start = withSizes(design, file);
  const fixed = design.cells.fixed.map((fixity, cell) => (file.marks[cell] ? Fixity.Fixed : fixity));
  const lost = fixed.findIndex((fixity, cell) => fixity > 0 && !isPlaced(start.placement, cell));
  if (lost >= 0) {
    const name = quote(design.cells.names[lost]);
    const isPad = design.cells.kind[lost] === CellKind.Port;
    throw blocks.blame(lost, {
      code: 'unplaced-terminal',
      message: `${isPad ? `Terminal ${name} has no position` : `Fixed soft block ${name} has no DIMS`} in ${source.path}.`,
      remedy: 'Add that to the .pl file, and check that the file is there and not cut off.',
    });
  }
  return { ...start, design: { ...start.design, cells: { ...start.design.cells, fixed } } };
}

/** A floorplan of the design. Pads stay where the design has them, whatever the file says. */
export function readFloorplan({ design, placement }: PlacedDesign, source: Source, emit: Emit): PlacedDesign {
  const { cells } = design;
  const file = parsePl(source, new NameTable(cells.names), emit);
  const resized = [...file.dims].find(
    ([cell, { width, height }]) =>
      design.shapes?.get(cell)?.kind !== 'soft' &&
      (width !== cells.width[cell] || height !== cells.height[cell]),
  );
  if (resized) {
    const message = `DIMS cannot resize or turn a hard block such as ${quote(cells.names[resized[0]])}, and are ignored.`;
    emit({ type: 'warning', file: source.path, message });
  }
  for (let cell = 0; cell < cells.count; cell++) {
    if (cells.kind[cell] !== CellKind.Port) continue;
    file.placement.x[cell] = placement.x[cell];
    file.placement.y[cell] = placement.y[cell];
    file.placement.orientation[cell] = placement.orientation[cell];
  }
  return withSizes(design, file);
}
