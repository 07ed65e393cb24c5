import { CellwrightError } from '@cellwright/kernel';
import { boundingRect, gridStep, rectArea } from '@cellwright/model';
import type { Layer, Library, Rect, Shape, ViaDefinition } from '@cellwright/model';

interface Size {
  readonly width: number;
  readonly height: number;
}

function sizeOf({ x0, y0, x1, y1 }: Rect): Size {
  return { width: x1 - x0, height: y1 - y0 };
}

function centred({ width, height }: Size): Rect {
  return { x0: -width / 2, y0: -height / 2, x1: width / 2, y1: height / 2 };
}

/** Makes the vias that join two layers where metal on both crosses: arrays of the library's own single cuts. */
export class ViaStacks {
  /** The library's vias, and then those made here. */
  readonly definitions: ViaDefinition[];
  private readonly stacks = new Map<string, number[]>();
  /** Shapes are centred on a via's position, so their sizes are multiples of this. */
  private readonly step: number;

  constructor(private readonly library: Library) {
    this.definitions = [...(library.vias ?? [])];
    this.step = 2 * gridStep(library);
  }

  /** Indices into `definitions`, from layer `bottom` up to `top`. A crossing too small for a cut still gets one. */
  stack(bottom: number, top: number, crossing: Rect, mostCuts: number = Infinity): number[] {
    const window = sizeOf(crossing);
    const key = [bottom, top, window.width, window.height, mostCuts].join();
    const known = this.stacks.get(key);
    if (known) return known;

    const arrays: ViaDefinition[] = [];
    for (let below = bottom; below < top; below = arrays[arrays.length - 1].above)
      arrays.push(this.array(below, window, mostCuts, below === bottom));
    const stack = arrays.map((via, level) => {
      const shapes = level + 1 < arrays.length ? this.withLanding(via, arrays[level + 1]) : via.shapes;
      const name = this.freshName(`power_${this.library.layers[via.cut].name}_`);
      return this.definitions.push({ ...via, name, shapes }) - 1;
    });
    this.stacks.set(key, stack);
    return stack;
  }

  /** The largest array over layer `below` that fits the window, from the via that sticks out of it least. */
  private array(below: number, window: Size, mostCuts: number, isLowest: boolean): ViaDefinition {
    const { layers, vias = [] } = this.library;
    const shapesOn = (via: ViaDefinition, layer: number): Shape[] =>
      via.shapes.filter((shape) => shape.layer === layers[layer].name);
    const padOf = (via: ViaDefinition, layer: number): Size => sizeOf(boundingRect(shapesOn(via, layer)));
    const excess = (via: ViaDefinition): number => {
      const pads = isLowest ? [via.below, via.below, via.above] : [via.below, via.above];
      return pads
        .map((layer) => padOf(via, layer))
        .reduce(
          (sum, { width, height }) =>
            sum + Math.max(0, width - window.width) + Math.max(0, height - window.height),
          0,
        );
    };
    const via = vias
      .filter((one) => one.below === below && shapesOn(one, one.cut).length === 1)
      .sort((a, b) => excess(a) - excess(b) || Number(!a.isDefault) - Number(!b.isDefault))
      .at(0);
    if (!via) {
      throw new CellwrightError({
        code: 'missing-via',
        message: `The power grid must go up from ${layers[below].name}, and the library has no via of one cut there.`,
        remedy: 'Give the technology LEF with its VIA definitions.',
      });
    }

    const cut = sizeOf(shapesOn(via, via.cut)[0]);
    const pads = [via.below, via.above].map((layer) => padOf(via, layer));
    const along = (side: keyof Size): { offsets: number[]; span: number } => {
      const pitch = this.roundUp(cut[side] + (layers[via.cut].spacing ?? cut[side]));
      const room = window[side] - Math.max(...pads.map((pad) => pad[side]));
      const count = Math.min(mostCuts, Math.max(0, Math.floor(room / pitch)) + 1);
      const span = (count - 1) * pitch;
      return { offsets: Array.from({ length: count }, (_, index) => index * pitch - span / 2), span };
    };
    const columns = along('width');
    const rows = along('height');
    const { x0, y0, x1, y1 } = centred(cut);
    const cuts = rows.offsets.flatMap((y) =>
      columns.offsets.map((x) => ({
        layer: layers[via.cut].name,
        x0: x0 + x,
        y0: y0 + y,
        x1: x1 + x,
        y1: y1 + y,
      })),
    );
    const metal = [via.below, via.above].map((layer, index) => ({
      layer: layers[layer].name,
      ...centred({
        width: this.roundUp(pads[index].width + columns.span),
        height: this.roundUp(pads[index].height + rows.span),
      }),
    }));
    return {
      name: '',
      below,
      cut: via.cut,
      above: via.above,
      shapes: [metal[0], ...cuts, metal[1]],
      local: true,
    };
  }

  /** Between two vias of a stack lies one box that covers the pads of both, and is wide and large enough. */
  private withLanding(via: ViaDefinition, next: ViaDefinition): Shape[] {
    const layer: Layer = this.library.layers[via.above];
    const { name, width: least = 0, minArea = 0 } = layer;
    const pads = [...via.shapes, ...next.shapes].filter((shape) => shape.layer === name);
    const box = boundingRect([...pads, centred({ width: this.roundUp(least), height: this.roundUp(least) })]);
    const size = { ...sizeOf(box) };
    if (rectArea(box) < minArea) {
      if (layer.direction === 'vertical') size.height = this.roundUp(minArea / size.width);
      else size.width = this.roundUp(minArea / size.height);
    }
    return [...via.shapes.filter((shape) => shape.layer !== name), { layer: name, ...centred(size) }];
  }

  private roundUp(length: number): number {
    return Math.ceil(length / this.step) * this.step;
  }

  private freshName(stem: string): string {
    let serial = 1;
    while (this.definitions.some(({ name }) => name === stem + serial)) serial++;
    return stem + serial;
  }
}
