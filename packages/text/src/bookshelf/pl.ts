import {
  Fixity,
  isPlaced,
  ORIENTATION_NAMES,
  placedHeight,
  placedWidth,
  rowHeight,
  siteWidth,
} from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { LIMITS } from '../limits.js';
import type { NameTable } from '../names.js';
import { formatNumber } from '../numbers.js';
import { TextWriter } from '../output.js';
import { quote } from '../source.js';
import type { Emit, Source } from '../source.js';
import { BookshelfScanner } from './records.js';

/** How a file fixes a node, from weakest to strongest. Cells may overlap an NI ("not in image") node. */
export const FixedMark = { None: 0, Fixed: 1, FixedNI: 2 } as const;
export type FixedMark = (typeof FixedMark)[keyof typeof FixedMark];

/** Of a float and of a double. Files have them rounded to a few digits. */
const LARGEST = [3.402823e38, Number.MAX_VALUE];

/** The size of an unturned soft block. */
export interface Dims {
  readonly width: number;
  readonly height: number;
}

export interface PlFile {
  /** Cells that the file leaves out are unplaced. */
  readonly placement: Placement;
  /** A `FixedMark` for each cell. */
  readonly marks: Uint8Array;
  /** By cell, for the lines that have `DIMS = (w, h)`. */
  readonly dims: ReadonlyMap<number, Dims>;
  /** The names that are no cell's. Their lines are passed over with a warning. */
  readonly unknown: readonly string[];
}

/** Reads lines of `name x y [DIMS = (w, h)] [: orientation] [/FIXED | /FIXED_NI]`. */
export function parsePl(source: Source, names: NameTable, emit: Emit): PlFile {
  const scanner = new BookshelfScanner(source, ['NumNodes', 'NumTerminals']);
  const column = (): Float64Array => new Float64Array(names.size).fill(NaN);
  const placement = { x: column(), y: column(), orientation: new Uint8Array(names.size) };
  const file = { placement, marks: new Uint8Array(names.size), dims: new Map<number, Dims>() };
  const unknown: string[] = [];
  let [firstUnknown, placed, repeats, bareLines, lastIsBare] = [0, 0, 0, 0, false];
  while (scanner.hasRecord()) {
    const cell = names.find(scanner);
    if (cell < 0 && unknown.push(scanner.peek()) === 1) firstUnknown = scanner.start;
    if (cell >= 0 && isPlaced(placement, cell)) {
      if (repeats++ === 0) {
        emit(
          source.warning(
            scanner.start,
            `${quote(scanner.peek())} is placed twice. A node's last line counts.`,
          ),
        );
      }
      placement.orientation[cell] = file.marks[cell] = 0;
      file.dims.delete(cell);
    } else if (cell >= 0) placed++;
    scanner.advance();
    const x = coordinate(scanner, 'the x of a node');
    const y = coordinate(scanner, 'the y of a node');
    lastIsBare = scanner.atLineEnd();
    if (lastIsBare) bareLines++;
    if (cell >= 0) {
      placement.x[cell] = Number.isNaN(y) ? y : x;
      placement.y[cell] = Number.isNaN(x) ? x : y;
      while (!scanner.atLineEnd()) parseAttribute(scanner, file, cell);
    }
    scanner.skipLine();
  }
  if (placed > 2 && placed < names.size && !source.endsWithNewline && lastIsBare && bareLines === 1) {
    throw source.cutOff(
      `its last line is unfinished, and ${names.size - placed} nodes have none`,
      'end it with a newline',
    );
  }
  if (unknown.length > 0) {
    const message = `Ignored ${unknown.length} names that are not in the design, such as ${quote(unknown[0])}.`;
    emit(source.warning(firstUnknown, message));
  }
  return { ...file, unknown };
}

/** C programs write the largest float or double for a node that has no position. That is NaN here. */
function coordinate(scanner: BookshelfScanner, what: string): number {
  const value = Math.abs(scanner.peekNumber());
  if (value < LIMITS.magnitude || !LARGEST.some((largest) => Math.abs(value / largest - 1) < 0.01))
    return scanner.number(what);
  scanner.advance();
  return NaN;
}

function parseAttribute(
  scanner: BookshelfScanner,
  file: Pick<PlFile, 'placement' | 'marks'> & { dims: Map<number, Dims> },
  cell: number,
): void {
  for (let orientation = 0; orientation < ORIENTATION_NAMES.length; orientation++) {
    if (!scanner.accept(ORIENTATION_NAMES[orientation])) continue;
    file.placement.orientation[cell] = orientation;
    return;
  }
  if (scanner.accept('/FIXED') || scanner.accept('FIXED')) file.marks[cell] ||= FixedMark.Fixed;
  else if (scanner.accept('/FIXED_NI') || scanner.accept('FIXED_NI')) file.marks[cell] = FixedMark.FixedNI;
  else if (!scanner.accept('/')) file.dims.set(cell, parseDims(scanner));
}

/** Brackets are no punctuation in Bookshelf, so this one phrase is matched as text. */
function parseDims(scanner: BookshelfScanner): Dims {
  const { start } = scanner;
  const match = /^DIMS\s*=\s*\(\s*([\d.e+-]+)\s*,\s*([\d.e+-]+)\s*\)/i.exec(scanner.restOfLine());
  const [width, height] = [Number(match?.[1]), Number(match?.[2])];
  if (match && Math.min(width, height) >= 0 && Math.max(width, height) < LIMITS.magnitude) {
    scanner.seek(start + Buffer.byteLength(match[0]));
    return { width, height };
  }
  scanner.seek(start);
  throw scanner.expected(
    `an orientation (${ORIENTATION_NAMES.join(', ')}), /FIXED, /FIXED_NI or DIMS = (w, h)`,
  );
}

/** A test for pads drawn as points: at most a site wide and less than a row tall. Fixed, they block nothing. */
export function speckTest(design: Design, placement: Placement): (cell: number) => boolean {
  const [site, row] = [siteWidth(design), rowHeight(design)];
  return (cell) =>
    placedWidth(design, placement, cell) <= site && placedHeight(design, placement, cell) < row;
}

/** The weakest marks that give the design back. Cells that a stage has locked were movable, and get none. */
export function fixedMarks(design: Design, placement: Placement): Uint8Array {
  const isSpeck = speckTest(design, placement);
  return design.cells.fixed.map((fixity, cell) => {
    if (fixity !== Fixity.Fixed) return FixedMark.None;
    return design.cells.solid[cell] || isSpeck(cell) ? FixedMark.Fixed : FixedMark.FixedNI;
  });
}

const MARK_TEXT = ['', ' /FIXED', ' /FIXED_NI'];

/** A `.pl` file with a line for every cell; an unplaced one is at 0 0. `marks` default to `fixedMarks`. */
export function formatPl(
  design: Design,
  placement: Placement,
  { marks = fixedMarks(design, placement), dims }: Partial<Pick<PlFile, 'marks' | 'dims'>> = {},
): Buffer {
  const writer = new TextWriter();
  writer.line('UCLA pl 1.0\n');
  design.cells.names.forEach((name, cell) => {
    const [x, y] = isPlaced(placement, cell) ? [placement.x[cell], placement.y[cell]] : [0, 0];
    const size = dims?.get(cell);
    const shape = size ? ` DIMS = (${formatNumber(size.width)}, ${formatNumber(size.height)})` : '';
    const orientation = ORIENTATION_NAMES[placement.orientation[cell]];
    const mark = MARK_TEXT[marks[cell] ?? FixedMark.None];
    writer.line(`${name} ${formatNumber(x)} ${formatNumber(y)}${shape} : ${orientation}${mark}`);
  });
  return writer.toBytes();
}
