// What LEF and DEF both define, in nearly the same words: vias and non-default rules.
import type { Layer, NonDefaultRule, Shape, ViaDefinition } from '@cellwright/model';
import type { LefDefScanner } from './scanner.js';

const MAX_CUTS = 100_000;

/** Turns a length in the file's units into design coordinates. */
export type Scaling = (length: number) => number;

/** The via, if its shapes are those of a cut and of a layer on each side. */
export function viaOf(
  name: string,
  shapes: readonly Shape[],
  layers: readonly Layer[],
  flags: Pick<ViaDefinition, 'isDefault' | 'local'>,
): ViaDefinition | undefined {
  const stack = stackOf(
    shapes.map(({ layer }) => layer),
    layers,
  );
  return stack && { name, ...stack, shapes, ...flags };
}

/** Tells which of these layers is the cut, and which lie below and above it. */
export function stackOf(
  names: readonly string[],
  layers: readonly Layer[],
): Pick<ViaDefinition, 'below' | 'cut' | 'above'> | undefined {
  const named = new Set(names);
  const used = [...layers.keys()].filter((layer) => named.has(layers[layer].name));
  const cuts = used.filter((layer) => layers[layer].kind === 'cut');
  const metals = used.filter((layer) => layers[layer].kind !== 'cut');
  if (cuts.length !== 1 || metals.length !== 2) return undefined;
  return { below: metals[0], cut: cuts[0], above: metals[1] };
}

/** A via that is given by the numbers of a VIARULE, and not by its shapes. */
export class CutArray {
  private layers: string[] = [];
  private readonly values: Record<string, number[]> = {
    CUTSIZE: [0, 0],
    CUTSPACING: [0, 0],
    ENCLOSURE: [0, 0, 0, 0],
    ORIGIN: [0, 0],
    OFFSET: [0, 0, 0, 0],
  };
  private rows = 1;
  private columns = 1;
  private pattern?: string;

  constructor(private readonly scanner: LefDefScanner) {}

  /** Reads the values after the keyword, if it is one of an array. */
  read(keyword: string): void {
    const { scanner, values } = this;
    if (Object.hasOwn(values, keyword))
      values[keyword] = values[keyword].map(() => scanner.number(`a length of ${keyword}`) * scanner.unit);
    else if (keyword === 'LAYERS') this.layers = [0, 1, 2].map(() => scanner.word('the name of a layer'));
    else if (keyword === 'PATTERN') this.pattern = scanner.word('a pattern of cuts');
    else if (keyword === 'ROWCOL') {
      this.rows = scanner.integer('a number of rows', 1);
      this.columns = scanner.integer('a number of columns', 1);
      if (this.rows * this.columns <= MAX_CUTS) return;
      const message = `This via has more than ${MAX_CUTS} cuts.`;
      throw scanner.error({ code: 'too-many-shapes', message, remedy: 'Correct the counts after ROWCOL.' });
    }
  }

  /** None if no array was read. The array's centre is at the origin, before ORIGIN and OFFSET move it. */
  shapes(): Shape[] {
    if (this.layers.length === 0) return [];
    const { rows, columns, layers } = this;
    const {
      CUTSIZE: size,
      CUTSPACING: gap,
      ENCLOSURE: overhang,
      ORIGIN: origin,
      OFFSET: offset,
    } = this.values;
    const width = columns * (size[0] + gap[0]) - gap[0];
    const height = rows * (size[1] + gap[1]) - gap[1];
    const left = origin[0] - width / 2;
    const bottom = origin[1] - height / 2;
    const metal = (layer: string, at: number): Shape => ({
      layer,
      x0: left + offset[at] - overhang[at],
      y0: bottom + offset[at + 1] - overhang[at + 1],
      x1: left + offset[at] + width + overhang[at],
      y1: bottom + offset[at + 1] + height + overhang[at + 1],
    });
    const present = this.pattern === undefined ? undefined : cutsOfPattern(this.pattern, rows);
    const cuts: Shape[] = [];
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        if (present?.[row]?.[column] === '0') continue;
        const x0 = left + column * (size[0] + gap[0]);
        const y0 = bottom + row * (size[1] + gap[1]);
        cuts.push({ layer: layers[1], x0, y0, x1: x0 + size[0], y1: y0 + size[1] });
      }
    }
    return [metal(layers[0], 0), ...cuts, metal(layers[2], 2)];
  }
}

/** A string of bits for each row. `2_F0_1_R3C` is two rows of F0 and one of CCC, all in hexadecimal. */
function cutsOfPattern(pattern: string, most: number): string[] {
  const parts = pattern.split('_');
  const rows: string[] = [];
  for (let at = 0; at + 1 < parts.length; at += 2) {
    const bits = parts[at + 1]
      .replace(/R(.)(.)/gi, (_, times: string, digit: string) => digit.repeat(parseInt(times, 16) || 0))
      .replace(/./g, (digit) => parseInt(digit, 16).toString(2).padStart(4, '0'));
    for (let left = parseInt(parts[at], 16); left > 0 && rows.length < most; left--) rows.push(bits);
  }
  return rows;
}

/** A non-default rule by the names in the file. */
export interface StatedRule {
  readonly name: string;
  readonly layers: Map<string, { width?: number; spacing?: number }>;
  readonly vias: string[];
  readonly unkept: Set<string>;
}

export function emptyRule(name: string): StatedRule {
  return { name, layers: new Map(), vias: [], unkept: new Set() };
}

/** Layers and vias that the library lacks can carry no wire, so they are left out. */
export function ruleOf(
  stated: StatedRule,
  layers: readonly Layer[],
  vias: readonly ViaDefinition[],
  length: Scaling,
): NonDefaultRule {
  const byLayer = new Map<number, { width: number; spacing?: number }>();
  layers.forEach((layer, index) => {
    const own = stated.layers.get(layer.name);
    if (!own) return;
    const width = own.width === undefined ? (layer.width ?? 0) : length(own.width);
    byLayer.set(index, own.spacing === undefined ? { width } : { width, spacing: length(own.spacing) });
  });
  return {
    name: stated.name,
    layers: byLayer,
    vias: stated.vias.map((name) => vias.findIndex((via) => via.name === name)).filter((via) => via >= 0),
    ...(stated.unkept.size > 0 && { unkeptRules: [...stated.unkept] }),
  };
}
