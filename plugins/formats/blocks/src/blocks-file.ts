import {
  boundingRect,
  CellKind,
  MIRROR_X,
  MIRROR_Y,
  polygonRects,
  QUARTER_TURN,
  softSize,
} from '@cellwright/model';
import type { DesignBuilder, Point, BlockShape, Size } from '@cellwright/model';
import { BookshelfScanner, LIMITS, NameTable, quote } from '@cellwright/text';
import type { Emit, Fault, NetCells, Source } from '@cellwright/text';
import { parseCorners, polygonFault } from './polygon.js';

export interface Blocks extends NetCells {
  readonly shapes: ReadonlyMap<number, BlockShape>;
  /** An error at the line of a block or terminal. */
  readonly blame: (cell: number, fault: Fault) => Error;
}

type Body = Size & { readonly shape?: BlockShape };

const COUNTS = {
  softrectangular: 'NumSoftRectangularBlocks',
  hardrectilinear: 'NumHardRectilinearBlocks',
  terminal: 'NumTerminals',
} as const;
const KINDS = Object.keys(COUNTS) as (keyof typeof COUNTS)[];
const ANY_ORIENTATION = MIRROR_X | MIRROR_Y | QUARTER_TURN;

/** Adds a cell to the builder for each block and terminal of a `.blocks` file. */
export function parseBlocks(source: Source, builder: DesignBuilder, emit: Emit): Blocks {
  const scanner = new BookshelfScanner(source, Object.values(COUNTS));
  const names = new NameTable();
  const shapes = new Map<number, BlockShape>();
  const records: (Size & { kind: string; offset: number })[] = [];
  const found: Record<string, number> = Object.fromEntries(KINDS.map((kind) => [COUNTS[kind], 0]));
  for (; scanner.hasRecord(); scanner.endLine()) {
    const offset = scanner.start;
    const earlier = names.add(scanner) ? undefined : records[names.find(scanner)];
    const name = scanner.word();
    const kind = scanner.oneOf(KINDS);
    found[COUNTS[kind]]++;
    if (earlier) {
      const message = `${quote(name)} is already on line ${source.lineAt(earlier.offset)}.`;
      if (kind !== 'terminal' || earlier.kind !== kind)
        throw source.error(offset, {
          code: 'duplicate-name',
          message,
          remedy: 'Rename or remove one of the two.',
        });
      emit(source.warning(offset, `Terminal ${message} The two are taken as one.`));
    } else if (kind === 'terminal') {
      builder.addCell({ name, width: 0, height: 0, kind: CellKind.Port, fixed: true, solid: false });
      records.push({ width: 0, height: 0, kind, offset });
    } else {
      const { width, height, shape } = kind === 'softrectangular' ? parseSoft(scanner) : parseHard(scanner);
      const cell = builder.addCell({ name, width, height, kind: CellKind.Macro, symmetry: ANY_ORIENTATION });
      if (shape) shapes.set(cell, shape);
      records.push({ width, height, kind, offset });
    }
  }

  if (records.every(({ kind }) => kind === 'terminal')) throw source.cutOff('it has no block');
  const short = Object.keys(found).some((keyword) => found[keyword] < scanner.statedCount(keyword));
  if (short && !source.endsWithNewline) throw scanner.shortOf(found);
  for (const keyword of Object.keys(found)) scanner.warnOfCount(keyword, found[keyword], emit);
  return {
    names,
    shapes,
    width: records.map(({ width }) => width),
    height: records.map(({ height }) => height),
    blame: (cell, fault) => source.error(records[cell].offset, fault),
    explainMissing: (name) =>
      short ? scanner.shortOf(found, `it lacks ${quote(name)}, which the nets name`) : undefined,
  };
}

/** `area aspect aspect`, the two bounds in either order. */
function parseSoft(scanner: BookshelfScanner): Body {
  const least = 1 / LIMITS.magnitude;
  const area = scanner.number('the area of a soft block', least);
  const bounds = [0, 1].map(() => scanner.number('a bound on the aspect ratio', least));
  const shape = {
    kind: 'soft',
    area,
    minAspect: Math.min(...bounds),
    maxAspect: Math.max(...bounds),
  } as const;
  return { ...softSize(shape), shape };
}

/** `count (x, y) (x, y) ...`, round the block in either direction. */
function parseHard(scanner: BookshelfScanner): Body {
  const { start, source } = scanner;
  const count = scanner.integer('the number of corners', 4);
  const given = parseCorners(scanner.restOfLine());
  if (given?.length !== count) {
    if (scanner.atEnd() && !source.endsWithNewline) throw source.cutOff('its last block lacks corners');
    const message = `Expected ${count} corners, each written as (x, y).`;
    throw source.error(start, {
      code: 'bad-syntax',
      message,
      remedy: 'Correct the corners or their number.',
    });
  }
  const fault = polygonFault(given);
  if (fault) throw source.error(start, fault);
  const box = boundingRect(polygonRects(given));
  const corners = given.map(({ x, y }): Point => ({ x: x - box.x0, y: y - box.y0 }));
  const rects = polygonRects(corners);
  const size = { width: box.x1 - box.x0, height: box.y1 - box.y0 };
  return rects.length > 1 ? { ...size, shape: { kind: 'rectilinear', corners, rects } } : size;
}
