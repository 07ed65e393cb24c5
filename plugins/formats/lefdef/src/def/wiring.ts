import { boxAround, coverPolygon, ORIENTATION_NAMES, WireRole } from '@cellwright/model';
import type { Point, WiringBuilder } from '@cellwright/model';
import { NameTable, quote } from '@cellwright/text';
import { oriented, shifted } from '../polygons.js';
import type { LefDefScanner } from '../scanner.js';
import type { Reading } from './reading.js';
import { parseRuleName } from './technology.js';

/** How many vias DO and BY may add in one file, so that a short line cannot fill the memory. */
const MAX_REPEATED = 10_000_000;

const ROLES: Readonly<Record<string, WireRole>> = {
  FOLLOWPIN: WireRole.Rail,
  STRIPE: WireRole.Stripe,
  RING: WireRole.Ring,
  PADRING: WireRole.Ring,
  BLOCKRING: WireRole.Ring,
};

interface RoutingPoint extends Point {
  readonly extension?: number;
}

/** What holds along one path. A via moves it to another layer; -1 is one that the library lacks. */
interface Pen {
  readonly into: WiringBuilder;
  readonly net: number;
  readonly isSpecial: boolean;
  layer: number;
  role: WireRole;
  widthOn: (layer: number) => number;
}

export function startsWiring(scanner: LefDefScanner): boolean {
  return scanner.is('ROUTED') || scanner.is('FIXED') || scanner.is('COVER') || scanner.is('NOSHIELD');
}

/** Reads the wires of nets and of special nets. */
export class WiringParser {
  private readonly scanner: LefDefScanner;
  private readonly layers: NameTable;
  private repeated = 0;

  constructor(private readonly reading: Reading) {
    this.scanner = reading.scanner;
    this.layers = new NameTable(reading.library.layers.map(({ name }) => name));
  }

  /** Reads from after ROUTED, FIXED, COVER or NOSHIELD in an ordinary net. `rule` is the net's, or -1. */
  regular(into: WiringBuilder, net: number, rule: number): void {
    const { scanner, reading } = this;
    const widthBy = (index: number) => (layer: number) =>
      reading.rules.items[index]?.layers.get(layer)?.width ?? reading.library.layers[layer].width ?? 0;
    if (this.atPathEnd()) return;
    do {
      const layer = this.layer();
      const pen: Pen = { into, net, layer, isSpecial: false, role: WireRole.Signal, widthOn: widthBy(rule) };
      if (scanner.accept('TAPER')) pen.widthOn = widthBy(-1);
      else if (scanner.accept('TAPERRULE')) pen.widthOn = widthBy(parseRuleName(reading));
      if (scanner.accept('STYLE')) this.style();
      this.path(pen, widthBy(rule));
    } while (scanner.accept('NEW'));
  }

  /** Reads from after ROUTED, FIXED, COVER or a SHIELD's net in a special net. */
  special(net: number): void {
    const { scanner } = this;
    // RECT, POLYGON and VIA follow as clauses of their own.
    if (this.atPathEnd()) return;
    do {
      const layer = this.layer();
      const width = scanner.length('the width of a wire', 0);
      const into = this.reading.specialWiring;
      const pen: Pen = { into, net, layer, isSpecial: true, role: WireRole.Signal, widthOn: () => width };
      while (scanner.accept('+')) {
        const keyword = scanner.oneOf(['SHAPE', 'STYLE', 'MASK']);
        if (keyword === 'SHAPE') pen.role = ROLES[scanner.keyword('a shape')] ?? WireRole.Signal;
        else if (keyword === 'STYLE') this.style();
        else scanner.advance();
      }
      this.path(pen, pen.widthOn);
    } while (scanner.accept('NEW'));
  }

  /** Reads from after `+ RECT` or `+ POLYGON` in a special net. */
  specialShape(net: number): void {
    const layer = this.layer();
    this.scanner.skipMask();
    for (const rect of coverPolygon(this.scanner.points()))
      if (layer >= 0) this.reading.specialWiring.addPatch({ ...rect, net, layer });
  }

  /** Reads from after `+ VIA` in a special net. */
  specialVias(net: number): void {
    const { scanner } = this;
    const { place } = this.via(this.reading.specialWiring, net);
    while (scanner.is('(')) place(scanner.point());
  }

  /** A taper lasts up to the first via, and `widthAfterVia` holds from there. */
  private path(pen: Pen, widthAfterVia: Pen['widthOn']): void {
    const { scanner } = this;
    let at = this.point();
    let isCorner = false;
    while (!this.atPathEnd()) {
      if (scanner.accept('MASK')) scanner.advance();
      else if (scanner.is('(')) {
        const to = this.point(at);
        this.segment(pen, at, to, isCorner, scanner.is('(') || scanner.is('MASK'));
        at = to;
        isCorner = true;
      } else if (scanner.accept('VIRTUAL')) at = this.point(at);
      else if (scanner.accept('RECT')) this.patch(pen, at);
      else {
        const { place, definition } = this.via(pen.into, pen.net);
        this.repeat(at, place);
        const via = this.reading.vias.items[definition];
        if (via) pen.layer = pen.layer === via.above ? via.below : via.above;
        pen.widthOn = widthAfterVia;
        isCorner = false;
      }
    }
  }

  /** An ordinary wire reaches half its width past each point. A special one does so only where it goes on. */
  private segment(pen: Pen, from: RoutingPoint, to: RoutingPoint, bent0: boolean, bent1: boolean): void {
    const { into, net, layer, role, isSpecial } = pen;
    if (layer < 0) return;
    const width = pen.widthOn(layer);
    const half = width / 2;
    if (from.x !== to.x && from.y !== to.y) {
      const message = 'A wire slants. It and any like it are taken to fill the box round them.';
      this.reading.caveat('slanted-wire', this.scanner.previousEnd, message);
      const { x0, y0, x1, y1 } = boxAround([from, to]);
      return into.addPatch({ net, layer, x0: x0 - half, y0: y0 - half, x1: x1 + half, y1: y1 + half });
    }
    const extension0 = from.extension ?? (isSpecial && !bent0 ? 0 : half);
    const extension1 = to.extension ?? (isSpecial && !bent1 ? 0 : half);
    const hasLength = from.x !== to.x || from.y !== to.y || extension0 + extension1 > 0;
    if (width > 0 && hasLength)
      into.addSegment({
        net,
        layer,
        x0: from.x,
        y0: from.y,
        x1: to.x,
        y1: to.y,
        width,
        extension0,
        extension1,
        role,
      });
  }

  private patch({ into, net, layer }: Pen, at: Point): void {
    const { scanner } = this;
    const corner = (): Point => ({
      x: at.x + scanner.length('a distance'),
      y: at.y + scanner.length('a distance'),
    });
    scanner.expect('(');
    const rect = boxAround([corner(), corner()]);
    scanner.expect(')');
    if (layer >= 0) into.addPatch({ ...rect, net, layer });
  }

  /** Reads a via's name and orientation. One that joins no two layers is only its shapes. */
  private via(into: WiringBuilder, net: number): { definition: number; place: (at: Point) => void } {
    const { scanner, reading } = this;
    const { start } = scanner;
    const name = scanner.word('a point, a via or ";"');
    scanner.skipMask();
    const orientation = scanner.optionalOrientation() ?? 0;
    const definition = this.turned(reading.vias.indexOf(name), orientation);
    if (definition >= 0) return { definition, place: ({ x, y }) => into.addVia({ net, definition, x, y }) };
    const shapes = reading.drawnVias.get(name);
    if (!shapes) {
      const message = `No file defines ${quote(name)} as a via between two layers. It and any like it are not part of the design.`;
      reading.caveat('unknown-via', start, message);
    }
    const place = ({ x, y }: Point): void => {
      for (const shape of shapes ?? []) {
        const layer = reading.library.layers.findIndex((known) => known.name === shape.layer);
        if (layer >= 0) into.addPatch({ ...shifted(oriented(shape, orientation), x, y), net, layer });
      }
    };
    return { definition, place };
  }

  /** Vias have no orientation in the design, so a turned one is a via of its own. */
  private turned(definition: number, orientation: number): number {
    if (definition < 0 || orientation === 0) return definition;
    const { vias } = this.reading;
    const via = vias.items[definition];
    const name = `${via.name}_TURNED_${ORIENTATION_NAMES[orientation]}`;
    const shapes = via.shapes.map((shape) => oriented(shape, orientation));
    return vias.put({ ...via, name, shapes, isDefault: false, local: true });
  }

  private repeat({ x, y }: Point, place: (at: Point) => void): void {
    const { scanner } = this;
    if (!scanner.accept('DO')) return place({ x, y });
    const columns = scanner.integer('a number of columns', 1);
    scanner.expect('BY');
    const rows = scanner.integer('a number of rows', 1);
    this.repeated += columns * rows;
    if (this.repeated > MAX_REPEATED) {
      const message = `DO and BY make more than ${MAX_REPEATED} vias in this file.`;
      throw scanner.error({ code: 'too-many-shapes', message, remedy: 'Correct the counts.' });
    }
    scanner.expect('STEP');
    const dx = scanner.length('a step');
    const dy = scanner.length('a step');
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++) place({ x: x + column * dx, y: y + row * dy });
  }

  private point(before?: Point): RoutingPoint {
    const { scanner } = this;
    scanner.expect('(');
    // Older routers write coordinates such as 120.0 and 120.5.
    const coordinate = (what: string): number => scanner.number(what) * scanner.unit;
    const x = before && scanner.accept('*') ? before.x : coordinate('an x coordinate');
    const y = before && scanner.accept('*') ? before.y : coordinate('a y coordinate');
    const extension = scanner.is(')') ? undefined : coordinate('an extension or ")"');
    scanner.expect(')');
    return { x, y, extension };
  }

  private layer(): number {
    const { scanner } = this;
    const { start } = scanner;
    const layer = this.layers.find(scanner);
    if (layer >= 0) scanner.advance();
    else {
      const message = `No LEF file defines the layer ${quote(scanner.word('the name of a layer'))}. Wires on such layers are not part of the design.`;
      this.reading.caveat('unknown-layer', start, message);
    }
    return layer;
  }

  private style(): void {
    const message = 'A wire has a STYLE. It and any like it are taken to have square ends.';
    this.reading.caveat('wire-style', this.scanner.start, message);
    this.scanner.integer('the number of a style');
  }

  private atPathEnd(): boolean {
    const { scanner } = this;
    return scanner.is('NEW') || scanner.is('+') || scanner.is(';') || startsWiring(scanner);
  }
}
