import { Column, MIRROR_X } from '@cellwright/model';
import type { DesignBuilder } from '@cellwright/model';
import { BookshelfScanner, FixedMark, NameTable, quote } from '@cellwright/text';
import type { Emit, Fault, NetCells, Source } from '@cellwright/text';

export interface Nodes extends NetCells {
  /** A `FixedMark` for each node, from its `terminal` or `terminal_NI`. */
  readonly marks: Uint8Array;
  /** Whether the file has far fewer nodes than it says. */
  readonly farShort: boolean;
  /** An error at the line of a node, made from its name. */
  readonly blame: (node: number, fault: (name: string) => Fault) => Error;
  readonly explainMissing: (name: string) => Error | undefined;
}

/** Adds a cell to the builder for each line of `name width height [terminal | terminal_NI] [: symmetries]`. */
export function parseNodes(source: Source, builder: DesignBuilder, emit: Emit): Nodes {
  const scanner = new BookshelfScanner(source, ['NumNodes', 'NumTerminals']);
  if (scanner.empty) throw source.cutOff('it is empty');
  const names = new NameTable();
  const [widths, heights] = [new Column(Float64Array), new Column(Float64Array)];
  const [marks, offsets] = [new Column(Uint8Array), new Column(Int32Array)];
  let terminals = 0;
  while (scanner.hasRecord()) {
    if (!names.add(scanner)) {
      const first = source.lineAt(offsets.values[names.find(scanner)]);
      const message = `Node ${quote(scanner.peek())} is already on line ${first}.`;
      throw scanner.error({ code: 'duplicate-name', message, remedy: 'Rename or remove one of the two.' });
    }
    offsets.push(scanner.start);
    const name = scanner.word();
    const width = scanner.number('the width of a node', 0);
    const height = scanner.number('the height of a node', 0);
    const { mark, symmetry } = parseFlags(scanner);
    builder.addCell({ name, width, height, symmetry });
    widths.push(width);
    heights.push(height);
    marks.push(mark);
    if (mark !== FixedMark.None) terminals++;
  }

  const found = { NumNodes: names.size };
  const farShort = scanner.isFarShort('NumNodes', names.size);
  if (farShort && (names.size === 0 || !source.endsWithNewline)) throw scanner.shortOf(found);
  scanner.warnOfCount('NumNodes', names.size, emit);
  scanner.warnOfCount('NumTerminals', terminals, emit);
  return {
    names,
    farShort,
    width: widths.toArray(),
    height: heights.toArray(),
    marks: marks.toArray(),
    blame: (node, fault) => {
      scanner.seek(offsets.values[node]);
      return scanner.error(fault(scanner.peek()));
    },
    explainMissing: (name) =>
      names.size < scanner.statedCount('NumNodes')
        ? scanner.shortOf(found, `it lacks ${quote(name)}, which the design's other files name`)
        : undefined,
  };
}

/** Symmetry about the Y axis is what lets a node be mirrored in x. A node that lists none may be. */
function parseFlags(scanner: BookshelfScanner): { mark: FixedMark; symmetry: number } {
  let mark: FixedMark = FixedMark.None;
  let symmetry: number | undefined;
  while (!scanner.atLineEnd()) {
    if (scanner.accept('terminal')) mark ||= FixedMark.Fixed;
    else if (scanner.accept('terminal_NI')) mark = FixedMark.FixedNI;
    else if (scanner.accept('Y')) symmetry = MIRROR_X;
    else if (scanner.accept('X') || scanner.accept('R90')) symmetry ??= 0;
    else throw scanner.expected('terminal, terminal_NI or a symmetry (X, Y, R90) after the size of a node');
  }
  scanner.endLine();
  return { mark, symmetry: symmetry ?? MIRROR_X };
}
