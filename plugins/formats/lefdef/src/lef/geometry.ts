import { boxAround, coverPolygon } from '@cellwright/model';
import type { Point, Rect, Shape } from '@cellwright/model';
import { shifted } from '../polygons.js';
import type { LefDefScanner } from '../scanner.js';

/** How many shapes ITERATE may add in one file, so that a short line cannot fill the memory. */
const MAX_ITERATED = 1_000_000;

/** Reads the shapes of ports, obstructions and vias, in microns. */
export class GeometryReader {
  private iterated = 0;

  constructor(
    private readonly scanner: LefDefScanner,
    private readonly wireWidth: (layer: string) => number,
    private readonly vias: ReadonlyMap<string, { readonly shapes: readonly Shape[] }>,
  ) {}

  /** Reads up to the next END, and leaves that. `other` may read the values of a statement that is no shape. */
  shapes(other?: (keyword: string) => void): Shape[] {
    const { scanner } = this;
    const shapes: Shape[] = [];
    let [layer, width] = ['', 0];
    while (!scanner.is('END')) {
      if (scanner.accept(';')) continue;
      const keyword = scanner.keyword('a shape or END');
      if (keyword === 'LAYER') width = this.wireWidth((layer = scanner.word('the name of a layer')));
      else if (keyword === 'WIDTH') width = scanner.number('a width', 0);
      else if (['RECT', 'POLYGON', 'PATH', 'VIA'].includes(keyword)) {
        for (const shape of this.figure(keyword, layer, width)) shapes.push(shape);
        scanner.expect(';');
        continue;
      } else other?.(keyword);
      scanner.skipPast(';');
    }
    return shapes;
  }

  private figure(keyword: string, layer: string, width: number): Shape[] {
    const { scanner } = this;
    while (scanner.is('MASK') || scanner.is('ITERATE')) if (scanner.keyword() === 'MASK') scanner.advance();
    const points = [scanner.lefPoint()];
    if (keyword === 'VIA') {
      const via = this.vias.get(scanner.word('the name of a via'))?.shapes ?? [
        { ...boxAround([{ x: 0, y: 0 }]), layer },
      ];
      return this.repeated(via.map((shape) => shifted(shape, points[0].x, points[0].y)));
    }
    if (keyword === 'RECT') points.push(scanner.lefPoint());
    else while (!scanner.is(';') && !scanner.is('DO')) points.push(scanner.lefPoint());
    const rects = keyword === 'PATH' ? pathRects(points, width / 2) : coverPolygon(points);
    return this.repeated(rects.map(({ x0, y0, x1, y1 }) => ({ layer, x0, y0, x1, y1 })));
  }

  private repeated(shapes: Shape[]): Shape[] {
    const { scanner } = this;
    if (!scanner.accept('DO')) return shapes;
    const columns = scanner.integer('a number of columns', 1);
    scanner.expect('BY');
    const rows = scanner.integer('a number of rows', 1);
    this.iterated += columns * rows * Math.max(1, shapes.length);
    if (this.iterated > MAX_ITERATED) {
      throw scanner.error({
        code: 'too-many-shapes',
        message: `ITERATE makes more than ${MAX_ITERATED} shapes in this file.`,
        remedy: 'Correct the counts after DO and BY.',
      });
    }
    scanner.expect('STEP');
    const step = scanner.lefPoint();
    return Array.from({ length: columns * rows }, (_, at) =>
      shapes.map((shape) => shifted(shape, (at % columns) * step.x, Math.floor(at / columns) * step.y)),
    ).flat();
  }
}

/** A path reaches half its width beyond its ends. */
function pathRects(points: readonly Point[], half: number): Rect[] {
  return (points.length > 1 ? points.slice(1) : points).map((point, index) => {
    const { x0, y0, x1, y1 } = boxAround([points[index], point]);
    return { x0: x0 - half, y0: y0 - half, x1: x1 + half, y1: y1 + half };
  });
}
