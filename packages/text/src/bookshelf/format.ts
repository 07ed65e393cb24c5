import { CellwrightError } from '@cellwright/kernel';
import type { OutputFile } from '@cellwright/kernel';
import { MIRROR_X } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { formatNumber } from '../numbers.js';
import { TextWriter } from '../output.js';
import { quote } from '../source.js';
import { fixedMarks, formatPl } from './pl.js';

/** Indexed by `FixedMark` and by `PinDirection`. */
const TERMINAL_TEXT = ['', ' terminal', ' terminal_NI'];
const DIRECTION_TEXT = ['B', 'I', 'O', 'B'];

/**
 * A whole design as NAME.aux, .nodes, .nets, .pl and .scl, in that order, and NAME.wts if any net has a
 * weight or `alwaysWeights` is set. Unplaced cells are at 0 0. The format has no place for a library, regions, halos or blockages.
 */
export function formatBookshelf(
  name: string,
  design: Design,
  placement: Placement,
  { alwaysWeights = false } = {},
): OutputFile[] {
  checkNames(design.cells.names);
  checkNames(design.nets.names);
  const marks = fixedMarks(design, placement);
  const files: OutputFile[] = [
    { name: `${name}.nodes`, content: formatNodes(design, marks) },
    { name: `${name}.nets`, content: formatNets(design) },
    { name: `${name}.pl`, content: formatPl(design, placement, { marks }) },
    { name: `${name}.scl`, content: formatScl(design) },
  ];
  if (alwaysWeights || design.nets.weight.some((weight) => weight !== 1)) {
    files.push({ name: `${name}.wts`, content: formatWts(design) });
  }
  const aux = `RowBasedPlacement : ${files.map((file) => file.name).join(' ')}\n`;
  return [{ name: `${name}.aux`, content: Buffer.from(aux) }, ...files];
}

function checkNames(names: readonly string[]): void {
  const name = names.find((candidate) => /^$|^#|[\s:]/.test(candidate));
  if (name === undefined) return;
  throw new CellwrightError({
    code: 'unwritable-name',
    message: `Bookshelf files cannot hold the name ${quote(name)}.`,
    remedy: 'Use names without spaces and colons that do not start with #.',
  });
}

function formatNodes({ cells }: Design, marks: Uint8Array): Buffer {
  const writer = new TextWriter();
  const terminals = marks.filter((mark) => mark > 0).length;
  writer.line(`UCLA nodes 1.0\n\nNumNodes : ${cells.count}\nNumTerminals : ${terminals}`);
  cells.names.forEach((name, cell) => {
    const size = `${formatNumber(cells.width[cell])} ${formatNumber(cells.height[cell])}`;
    writer.line(`${name} ${size}${TERMINAL_TEXT[marks[cell]]}`);
  });
  return writer.toBytes();
}

function formatNets({ cells, nets, pins }: Design): Buffer {
  const writer = new TextWriter();
  writer.line(`UCLA nets 1.0\n\nNumNets : ${nets.count}\nNumPins : ${pins.count}`);
  nets.names.forEach((name, net) => {
    writer.line(`NetDegree : ${nets.pinStart[net + 1] - nets.pinStart[net]} ${name}`);
    for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
      const offset = `${formatNumber(pins.dx[pin])} ${formatNumber(pins.dy[pin])}`;
      writer.line(`  ${cells.names[pins.cell[pin]]} ${DIRECTION_TEXT[pins.direction[pin]]} : ${offset}`);
    }
  });
  return writer.toBytes();
}

function formatScl({ cells, rows }: Design): Buffer {
  const writer = new TextWriter();
  const mirrors = cells.symmetry.every((symmetry, cell) => cells.fixed[cell] || symmetry & MIRROR_X);
  writer.line(`UCLA scl 1.0\n\nNumRows : ${rows.length}\n`);
  for (const row of rows) {
    writer.line('CoreRow Horizontal');
    writer.line(`  Coordinate : ${formatNumber(row.y)}`);
    writer.line(`  Height : ${formatNumber(row.height)}`);
    writer.line(`  Sitewidth : ${formatNumber(row.siteWidth)}`);
    writer.line(`  Sitespacing : ${formatNumber(row.siteWidth)}`);
    writer.line('  Siteorient : N');
    writer.line(`  Sitesymmetry : ${mirrors ? 'Y' : 'X'}`);
    writer.line(`  SubrowOrigin : ${formatNumber(row.x)} NumSites : ${row.sites}`);
    writer.line('End');
  }
  return writer.toBytes();
}

function formatWts({ nets }: Design): Buffer {
  const writer = new TextWriter();
  writer.line('UCLA wts 1.0\n');
  nets.names.forEach((name, net) => writer.line(`${name} ${formatNumber(nets.weight[net])}`));
  return writer.toBytes();
}
