// From structures to symbols, which know no arrays and no magnification.
import { CellwrightError, didYouMean } from '@cellwright/kernel';
import { IDENTITY, MaskTree } from '@cellwright/model';
import type { MaskCall, MaskShape, MaskSymbol, Point } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Library, Reference } from './parse.js';

/** KLayout's notes on where its cells came from. */
const CONTEXT = '$$$CONTEXT_INFO$$$';
const DEEPEST = 200;
/** Of the calls that arrays come to and the elements of magnified copies. A short file could ask for any number. */
const MOST_MADE = 4_000_000;
/** Between structures that are laid side by side, as a share of the median side. */
const GAP = 0.25;

/** Makes each symbol when it is first called, and so after all that it calls. */
export class SymbolMaker {
  readonly symbols: MaskSymbol[] = [];
  /** Structures that are used and not defined. */
  readonly missing = new Set<string>();
  /** Whether a reference below the top has an absolute size or angle. */
  hasAbsolute = false;
  private readonly indices = new Map<string, number>();
  private readonly open = new Set<string>();
  private made = 0;

  constructor(
    private readonly library: Library,
    private readonly file: string,
  ) {}

  /** The structures that no other uses, or else the one that is wanted. */
  tops(wanted?: string): string[] {
    const { structures } = this.library;
    const names = [...structures.keys()].filter((name) => name !== CONTEXT);
    if (wanted !== undefined && !structures.has(wanted))
      throw this.refusal(
        `It has no structure ${quote(wanted)}.`,
        `${didYouMean(wanted, names)}Leave out "top" to see all.`,
      );
    if (names.length === 0)
      throw this.refusal('It has no structure.', 'Write it again, with the layout in it.');
    const used = new Set(
      names.flatMap((name) => structures.get(name)?.references.map(({ structure }) => structure) ?? []),
    );
    const unused = names.filter((name) => !used.has(name));
    // If all are used there is a ring, which making them will find.
    return wanted === undefined ? (unused.length > 0 ? unused : names) : [wanted];
  }

  symbolOf(name: string, factor = 1): number {
    const key = `${factor} ${name}`;
    const known = this.indices.get(key);
    if (known !== undefined) return known;
    if (this.open.has(name) || this.open.size === DEEPEST) {
      const cause = this.open.has(name) ? 'contains itself' : `lies more than ${DEEPEST} levels deep`;
      throw this.refusal(
        `The structure ${quote(name)} ${cause}.`,
        'Mend or flatten it in the tool that wrote it.',
      );
    }
    const { shapes = [], references = [] } = this.library.structures.get(name) ?? {};
    if (!this.library.structures.has(name)) this.missing.add(name);
    if (factor !== 1) this.spend(shapes.length + references.length);
    this.open.add(name);
    const calls = references.map((reference) => this.callOf(reference, factor));
    this.open.delete(name);
    return this.add(key, {
      name: factor === 1 ? name : `${name}*${Number(factor.toPrecision(6))}`,
      shapes: factor === 1 ? shapes : shapes.map((shape) => magnified(shape, factor)),
      calls,
    });
  }

  /** A chip that holds the structures side by side, in lines, as a library of cells is best seen. */
  addGallery(name: string, tops: readonly string[]): void {
    const members = tops.map((top) => this.symbolOf(top));
    const tree = new MaskTree({ scale: 1, layers: [], symbols: this.symbols });
    const frames = members.map((symbol) => tree.frame(symbol));
    const sides = frames.map(({ x0, y0, x1, y1 }) => Math.min(x1 - x0, y1 - y0)).sort((a, b) => a - b);
    const gap = Math.ceil(GAP * sides[sides.length >> 1]);
    const area = frames.reduce((sum, { x0, y0, x1, y1 }) => sum + (x1 - x0 + gap) * (y1 - y0 + gap), 0);
    const pen = { x: 0, y: 0, bottom: 0 };
    const calls = members.map((symbol, at): MaskCall => {
      const { x0, y0, x1, y1 } = frames[at];
      if (pen.x > Math.sqrt(area)) Object.assign(pen, { x: 0, y: pen.bottom - gap });
      const call = { ...IDENTITY, symbol, x: pen.x - x0, y: pen.y - y1 };
      pen.x += x1 - x0 + gap;
      pen.bottom = Math.min(pen.bottom, pen.y - (y1 - y0));
      return call;
    });
    this.symbols.push({ name, shapes: [], calls });
  }

  /** An array becomes a symbol of rows, each a symbol of columns, so it costs their sum and not their product. */
  private callOf(reference: Reference, factor: number): MaskCall {
    const { structure, mirror, angle, name, array } = reference;
    this.hasAbsolute ||= reference.isAbsolute && this.open.size > 1;
    let call = {
      ...IDENTITY,
      mirror,
      angle,
      symbol: this.symbolOf(structure, factor * reference.magnification),
    };
    if (array) {
      const stem = this.symbols[call.symbol].name;
      const [column, row] = array.steps.map((step) => scaled(step, factor));
      call = this.repeated(call, array.columns, column, `${stem}[${array.columns}x1]`);
      call = this.repeated(call, array.rows, row, `${stem}[${array.columns}x${array.rows}]`);
    }
    return { ...call, ...scaled(reference, factor), ...(name && { name }) };
  }

  private repeated(call: MaskCall, count: number, step: Point, name: string): MaskCall {
    if (count === 1) return call;
    const key = JSON.stringify([call, count, step]);
    let symbol = this.indices.get(key);
    if (symbol === undefined) {
      this.spend(count);
      const calls = Array.from({ length: count }, (_, at) => ({ ...call, ...scaled(step, at) }));
      symbol = this.add(key, { name, shapes: [], calls });
    }
    return { ...IDENTITY, symbol };
  }

  private add(key: string, symbol: MaskSymbol): number {
    this.indices.set(key, this.symbols.length);
    return this.symbols.push(symbol) - 1;
  }

  private spend(count: number): void {
    if ((this.made += count) <= MOST_MADE) return;
    throw this.refusal(
      'Its arrays and magnified copies are too many to hold.',
      'Choose a part of it with the option "top".',
    );
  }

  private refusal(message: string, remedy: string): CellwrightError {
    return new CellwrightError({ code: 'bad-gdsii', file: this.file, message, remedy });
  }
}

function scaled({ x, y }: Point, factor: number): Point {
  return { x: factor * x + 0, y: factor * y + 0 };
}

function magnified(shape: MaskShape, factor: number): MaskShape {
  const points = shape.points.map((point) => scaled(point, factor));
  return shape.kind === 'path' ? { ...shape, points, width: factor * shape.width } : { ...shape, points };
}
