import { CellwrightError } from '@cellwright/kernel';
import { plainName } from '@cellwright/model';
import { quote } from '@cellwright/text';
import { busBit } from '../cell-ports.js';

/** The reserved words of Verilog, and those of SystemVerilog that are likely names. */
const KEYWORDS = new Set(
  `always and assign automatic begin bit buf bufif0 bufif1 byte case casex casez cell class cmos config const deassign
  default defparam design disable do edge else end endcase endconfig endfunction endgenerate endmodule endprimitive
  endspecify endtable endtask enum event final for force forever fork function generate genvar highz0 highz1 if ifnone
  incdir include initial inout input instance int integer interface join large liblist library localparam logic
  macromodule medium module nand negedge new nmos nor noshowcancelled not notif0 notif1 or output parameter pmos posedge
  primitive priority pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real realtime ref reg
  release repeat return rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled signed small specify specparam string
  strong0 strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type unsigned use
  uwire var vectored void wait wand weak0 weak1 while wire wor xnor xor`.split(/\s+/),
);

/** A bus may be this many times as wide as the bits of it that are used. */
const MAX_SPARSENESS = 64;

/** A plain name as Verilog must spell it. An escaped identifier ends with a space. */
export function identifier(name: string): string {
  if (/^[a-z_][\w$]*$/i.test(name) && !KEYWORDS.has(name)) return name;
  if (/^\S+$/.test(name)) return `\\${name} `;
  throw new CellwrightError({
    code: 'unwritable-name',
    message: `Verilog cannot hold the name ${quote(name)}.`,
    remedy: 'Use names without spaces.',
  });
}

/** A wire or a bus to declare, and the items that are its bits. */
export interface Declaration<Item> {
  readonly identifier: string;
  /** Such as `[3:0] `, or empty. */
  readonly range: string;
  readonly items: readonly Item[];
}

export interface Named {
  readonly name: string;
}

/** The one scope that a module's ports, wires and instances share. Whichever asks first keeps its name. */
export class Namespace {
  /** The names that had to be changed. */
  readonly renamed: string[] = [];
  /** How an expression refers to each item that was declared. */
  readonly references = new Map<Named, string>();
  private readonly taken = new Set<string>();

  claim(name: string): string {
    let plain = plainName(name);
    if (this.taken.has(plain)) this.renamed.push(plain);
    while (this.taken.has(plain)) plain += '_';
    this.taken.add(plain);
    return identifier(plain);
  }

  /** A name of the writer's own, which it is no loss to change. */
  invent(stem: string): string {
    let name = stem;
    while (this.taken.has(name)) name += '_';
    return this.claim(name);
  }

  /**
   * Gathers `a[0]`, `a[1]`... into buses. `rangeOf` gives the ends of a bus from its bits' indices in the order
   * given, or nothing if they must stay wires with escaped names.
   */
  declare<Item extends Named>(
    items: readonly Item[],
    rangeOf: (indices: number[], bits: Item[]) => [left: number, right: number] | undefined,
  ): Declaration<Item>[] {
    const scalars = new Set(items.filter(({ name }) => !bitOf(name)).map(({ name }) => plainName(name)));
    const groups = new Map<string | Item, Item[]>();
    for (const item of items) {
      const bus = bitOf(item.name)?.bus ?? item;
      if (!groups.get(bus)?.push(item)) groups.set(bus, [item]);
    }
    return [...groups].flatMap(([bus, bits]) => {
      const indices = bits.map(({ name }) => bitOf(name)?.index ?? 0);
      const isFree =
        typeof bus === 'string' && !scalars.has(plainName(bus)) && !this.taken.has(plainName(bus));
      const range = isFree && new Set(indices).size === bits.length ? rangeOf(indices, bits) : undefined;
      if (!isFree || !range) return bits.map((item) => this.scalar(item));
      const name = this.claim(bus);
      bits.forEach((item, at) => this.references.set(item, `${name}[${indices[at]}]`));
      return { identifier: name, range: `[${range.join(':')}] `, items: bits };
    });
  }

  private scalar<Item extends Named>(item: Item): Declaration<Item> {
    const name = this.claim(item.name);
    this.references.set(item, name);
    return { identifier: name, range: '', items: [item] };
  }
}

/** An escaped bracket is part of a name, and no bit of a bus. */
function bitOf(name: string): ReturnType<typeof busBit> {
  const bit = busBit(name);
  return bit && !/(^|[^\\])(\\\\)*\\$/.test(bit.bus) ? bit : undefined;
}

/** From the highest index to the lowest, unless most of that would be unused. */
export function fallingRange(indices: readonly number[]): [number, number] | undefined {
  const high = indices.reduce((a, b) => Math.max(a, b));
  const low = indices.reduce((a, b) => Math.min(a, b));
  return high - low < MAX_SPARSENESS * indices.length ? [high, low] : undefined;
}
