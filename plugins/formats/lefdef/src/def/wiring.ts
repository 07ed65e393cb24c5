import { boxAround, coverPolygon, ORIENTATION_NAMES, WireRole } from '@cellwright/model';
import type { Point, Shape, WiringBuilder } from '@cellwright/model';
import { NameTable, quote } from '@cellwright/text';
import { oriented, shifted } from '../polygons.js';
import type { LefDefScanner } from '../scanner.js';
import type { Reading } from './reading.js';
import { parseRuleName } from './technology.js';

/** How many vias DO and BY may add in one file, so that a short line cannot fill the memory. */
const MAX_REPEATED = 10_000_000;

const ROLES: readonly { readonly shape: string; readonly role: WireRole }[] = [
  { shape: 'STRIPE', role: WireRole.Stripe },
  { shape: 'FOLLOWPIN', role: WireRole.Rail },
  { shape: 'RING', role: WireRole.Ring },
  { shape: 'PADRING', role: WireRole.Ring },
  { shape: 'BLOCKRING', role: WireRole.Ring },
];

interface RoutingPoint extends Point {
  readonly extension?: number;
}

/** What holds along one path. A via moves it to another layer; -1 is one that the library lacks. */
interface Pen {
  readonly into: WiringBuilder;
  readonly net: number;
  /** Of a special wire. An ordinary one has that of its rule. */
  readonly width: number | undefined;
  rule: number;
  layer: number;
  role: WireRole;
}

/** A via as a path names it. One that joins no two layers has no definition, and is only its shapes. */
interface NamedVia {
  readonly definition: number;
  readonly shapes: readonly Shape[];
}

export function startsWiring(scanner: LefDefScanner): boolean {
  return scanner.is('ROUTED') || scanner.is('FIXED') || scanner.is('COVER') || scanner.is('NOSHIELD');
}

/** Reads the wires of nets and of special nets. */
export class WiringParser {
  private readonly scanner: LefDefScanner;
  private readonly layers: NameTable;
  /** The names of vias that have been met, and what each is when it is not turned. */
  private readonly viaNames = new NameTable();
  private readonly uprightVias: NamedVia[] = [];
  private repeated = 0;

  constructor(private readonly reading: Reading) {
    this.scanner = reading.scanner;
    this.layers = new NameTable(reading.library.layers.map(({ name }) => name));
  }

  /** Reads from after ROUTED, FIXED, COVER or NOSHIELD in an ordinary net. `rule` is the net's, or -1. */
  regular(into: WiringBuilder, net: number, rule: number): void {
    const { scanner, reading } = this;
    if (this.atPathEnd()) return;
    do {
      const pen: Pen = { into, net, width: undefined, rule, layer: this.layer(), role: WireRole.Signal };
      if (scanner.accept('TAPER')) pen.rule = -1;
      else if (scanner.accept('TAPERRULE')) pen.rule = parseRuleName(reading);
      if (scanner.accept('STYLE')) this.style();
      this.path(pen, rule);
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
      const pen: Pen = { into, net, width, rule: -1, layer, role: WireRole.Signal };
      while (scanner.accept('+')) {
        if (scanner.accept('SHAPE')) pen.role = this.role();
        else if (scanner.oneOf(['STYLE', 'MASK']) === 'STYLE') this.style();
        else scanner.advance();
      }
      this.path(pen, -1);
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
    const via = this.via();
    while (scanner.is('(')) {
      const { x, y } = scanner.point();
      this.place({ into: this.reading.specialWiring, net }, via, x, y);
    }
  }

  /** A taper lasts up to the first via, and `ruleOfNet` holds from there. */
  private path(pen: Pen, ruleOfNet: number): void {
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
        const named = this.via();
        if (scanner.is('DO')) this.repeat(pen, named, at);
        else this.place(pen, named, at.x, at.y);
        const via = named.definition < 0 ? undefined : this.reading.vias.items[named.definition];
        if (via) pen.layer = pen.layer === via.above ? via.below : via.above;
        pen.rule = ruleOfNet;
        isCorner = false;
      }
    }
  }

  /** An ordinary wire reaches half its width past each point. A special one does so only where it goes on. */
  private segment(pen: Pen, from: RoutingPoint, to: RoutingPoint, bent0: boolean, bent1: boolean): void {
    const { into, net, layer, role } = pen;
    if (layer < 0) return;
    const { rules, library } = this.reading;
    const isSpecial = pen.width !== undefined;
    const width =
      pen.width ?? rules.items[pen.rule]?.layers.get(layer)?.width ?? library.layers[layer].width ?? 0;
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

  /** Reads a via's name and orientation. */
  private via(): NamedVia {
    const { scanner, uprightVias } = this;
    const known = this.viaNames.find(scanner);
    if (known >= 0) scanner.advance();
    else {
      this.viaNames.add(scanner);
      uprightVias.push(this.newVia());
    }
    const via = uprightVias[known >= 0 ? known : uprightVias.length - 1];
    scanner.skipMask();
    const orientation = scanner.optionalOrientation();
    return orientation ? this.turned(via, orientation) : via;
  }

  private newVia(): NamedVia {
    const { scanner, vias, drawnVias } = this.reading;
    const { start } = scanner;
    const name = scanner.word('a point, a via or ";"');
    const definition = vias.indexOf(name);
    const shapes = vias.items[definition]?.shapes ?? drawnVias.get(name);
    if (shapes) return { definition, shapes };
    const message = `No file defines ${quote(name)} as a via between two layers. It and any like it are not part of the design.`;
    this.reading.caveat('unknown-via', start, message);
    return { definition, shapes: [] };
  }

  /** Vias have no orientation in the design, so a turned one is a via of its own. */
  private turned({ definition, shapes: upright }: NamedVia, orientation: number): NamedVia {
    const { vias } = this.reading;
    const shapes = upright.map((shape) => oriented(shape, orientation));
    if (definition < 0) return { definition, shapes };
    const via = vias.items[definition];
    const name = `${via.name}_TURNED_${ORIENTATION_NAMES[orientation]}`;
    return { definition: vias.put({ ...via, name, shapes, isDefault: false, local: true }), shapes };
  }

  private place(
    { into, net }: Pick<Pen, 'into' | 'net'>,
    { definition, shapes }: NamedVia,
    x: number,
    y: number,
  ): void {
    if (definition >= 0) return into.addVia({ net, definition, x, y });
    for (const shape of shapes) {
      const layer = this.reading.library.layers.findIndex(({ name }) => name === shape.layer);
      if (layer >= 0) into.addPatch({ ...shifted(shape, x, y), net, layer });
    }
  }

  private repeat(pen: Pen, via: NamedVia, { x, y }: Point): void {
    const { scanner } = this;
    scanner.expect('DO');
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
      for (let column = 0; column < columns; column++) this.place(pen, via, x + column * dx, y + row * dy);
  }

  private point(before?: Point): RoutingPoint {
    const { scanner } = this;
    scanner.expect('(');
    // Older routers write coordinates such as 120.5.
    const x = before && scanner.accept('*') ? before.x : scanner.number('an x coordinate') * scanner.unit;
    const y = before && scanner.accept('*') ? before.y : scanner.number('a y coordinate') * scanner.unit;
    const extension = scanner.is(')') ? undefined : scanner.number('an extension or ")"') * scanner.unit;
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

  private role(): WireRole {
    for (const { shape, role } of ROLES) if (this.scanner.accept(shape)) return role;
    this.scanner.keyword('a shape');
    return WireRole.Signal;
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
