import { Column } from '@cellwright/model';
import type { Library, Rect } from '@cellwright/model';
import type { PinAccess } from './artifacts.js';
import { moved, spanning } from './boxes.js';
import { viaOf } from './stack.js';
import type { MetalStack, Via } from './stack.js';

/** One row of `PinAccess`. */
export type AccessPoint = { readonly [Column in Exclude<keyof PinAccess, 'start'>]: number };

/** A centre line from (x0, y0) to (x1, y1). */
export type Line = Rect;

export function accessPoint(access: PinAccess, index: number): AccessPoint {
  return {
    layer: access.layer[index],
    x: access.x[index],
    y: access.y[index],
    pinLayer: access.pinLayer[index],
    contactX: access.contactX[index],
    contactY: access.contactY[index],
    via: access.via[index],
    enclosed: access.enclosed[index],
    cost: access.cost[index],
  };
}

const FIELDS = ['layer', 'x', 'y', 'pinLayer', 'contactX', 'contactY', 'via', 'enclosed', 'cost'] as const;

/** Collects access points pin by pin, and packs them into a `PinAccess`. */
export class AccessTable {
  private readonly start = [0];
  private readonly rows = new Column(Int32Array);

  addPin(points: readonly AccessPoint[]): void {
    const { rows } = this;
    for (const { layer, x, y, pinLayer, contactX, contactY, via, enclosed, cost } of points)
      for (const value of [layer, x, y, pinLayer, contactX, contactY, via, enclosed, cost]) rows.push(value);
    this.start.push(rows.length / FIELDS.length);
  }

  build(): PinAccess {
    const rows = this.rows.toArray();
    const columns = FIELDS.map((field, offset) => {
      const column = new Int32Array(rows.length / FIELDS.length);
      for (let row = 0; row < column.length; row++) column[row] = rows[row * FIELDS.length + offset];
      return [field, column];
    });
    return { start: Int32Array.from(this.start), ...Object.fromEntries(columns) };
  }
}

/** The metal that an access point stands for. */
export class AccessMetal {
  private readonly known: (Via | undefined)[] = [];

  constructor(
    private readonly library: Library,
    private readonly stack: MetalStack,
  ) {}

  via(definition: number): Via {
    return (this.known[definition] ??= viaOf(this.library, definition));
  }

  /** All at the contact: the via on the pin, and any more up or down to the crossing's layer. */
  vias({ via, layer, pinLayer }: AccessPoint): Via[] {
    if (via < 0) return [];
    const first = this.via(via);
    const vias = [first];
    const top = pinLayer < layer ? layer : first.below;
    for (let at = pinLayer < layer ? first.above : layer; at < top; at = vias[vias.length - 1].above)
      vias.push(this.stack.viasAbove[at][0]);
    return vias;
  }

  /**
   * From a via it leads straight to the track, and along that to the crossing. Without a via it first leaves the pin
   * in the layer's direction, for a macro's pin has obstructions on both sides.
   */
  stub({ layer, x, y, contactX, contactY, via }: AccessPoint): Line[] {
    const { horizontal } = this.stack.levels[this.stack.levelOf[layer]];
    const uprightFirst = horizontal === via >= 0;
    const bendX = uprightFirst ? contactX : x;
    const bendY = uprightFirst ? y : contactY;
    const lines: Line[] = [];
    if (bendX !== contactX || bendY !== contactY) lines.push(spanning(contactX, contactY, bendX, bendY));
    if (bendX !== x || bendY !== y) lines.push(spanning(bendX, bendY, x, y));
    return lines;
  }

  forEachShape(point: AccessPoint, visit: (layer: number, box: Rect) => void): void {
    const { contactX, contactY, pinLayer, enclosed } = point;
    for (const via of this.vias(point)) {
      if (!enclosed || via.below !== pinLayer) visit(via.below, moved(via.belowBox, contactX, contactY));
      visit(via.cut, moved(via.cutBox, contactX, contactY));
      if (!enclosed || via.above !== pinLayer) visit(via.above, moved(via.aboveBox, contactX, contactY));
    }
    const half = this.stack.levels[this.stack.levelOf[point.layer]].width / 2;
    for (const { x0, y0, x1, y1 } of this.stub(point)) visit(point.layer, spanning(x0, y0, x1, y1, half));
  }
}
