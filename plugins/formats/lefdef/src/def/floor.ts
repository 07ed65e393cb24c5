import { boxAround, coverPolygon, forEachOverlap, gridStep, QUARTER_TURN, rowRect } from '@cellwright/model';
import type { Blockage, Rect, Row } from '@cellwright/model';
import { quote } from '@cellwright/text';
import { without } from '../polygons.js';
import type { Reading } from './reading.js';

const MAX_ROWS = 1_000_000;
const MAX_SITES = 10_000_000;

export function parseDie(reading: Reading): void {
  const points = reading.scanner.points();
  reading.scanner.expect(';');
  reading.die = boxAround(points);
  reading.notches = without(reading.die, coverPolygon(points));
}

export function parseRow(reading: Reading, padSites?: ReadonlySet<string>): void {
  const { scanner, rows } = reading;
  const { start } = scanner;
  const name = scanner.word('the name of a row');
  const siteName = scanner.word('the name of a site');
  const [x, y] = [scanner.length('an x coordinate'), scanner.length('a y coordinate')];
  const orientation = scanner.orientation();
  let [sites, levels, stepX, stepY] = [1, 1, 0, 0];
  if (scanner.accept('DO')) {
    sites = scanner.integer('a number of sites', 0);
    scanner.expect('BY');
    levels = scanner.integer('a number of sites', 0);
    if (scanner.accept('STEP')) [stepX, stepY] = [scanner.length('a step', 0), scanner.length('a step', 0)];
  }
  while (scanner.accept('+')) scanner.skipClause();
  scanner.expect(';');

  const site = reading.library.sites.find((known) => known.name === siteName);
  if ((padSites ? padSites.has(siteName) : !site) || sites === 0) return;
  if (!site) {
    const message = `Row ${quote(name)} is of site ${quote(siteName)}, which no LEF file defines.`;
    return reading.unresolved(
      { code: 'unknown-site', message, remedy: 'Give the technology LEF too.' },
      start,
    );
  }
  if (orientation & QUARTER_TURN)
    return reading.warn(
      'turned-row',
      start,
      `Row ${quote(name)} is turned on its side. Such rows get no cells.`,
    );
  if (sites > MAX_SITES || rows.length + levels > MAX_ROWS || !(site.width > 0 && site.height > 0)) {
    throw scanner.source.error(start, {
      code: 'bad-row',
      message: `Row ${quote(name)} is beyond the limits: ${MAX_SITES} sites a row, ${MAX_ROWS} rows, and sites of at least one database unit.`,
      remedy: 'Correct the counts after DO and BY, or the UNITS.',
    });
  }
  const { width, height } = site;
  // One unit less is a site whose size was rounded.
  if ((sites > 1 && stepX > 0 && stepX < width - 1) || (levels > 1 && stepY > 0 && stepY < height - 1)) {
    const message = `Row ${quote(name)} has STEP ${stepX} ${stepY}, so its sites of ${width} by ${height} units overlap.`;
    const remedy = 'Correct the STEP, the site or the UNITS, or give the LEF that the DEF was made with.';
    return reading.unresolved({ code: 'bad-row', message, remedy }, start);
  }
  warnIfOffGrid(reading, start, `Row ${quote(name)}`, x, y);
  for (let level = 0; level < levels; level++) {
    const siteWidth = (sites > 1 && stepX) || width;
    rows.push({ x, y: y + level * (stepY || height), height, siteWidth, sites, orientation, site: siteName });
  }
}

/** What the input fixes is never blamed, but a fab would refuse it. */
export function warnIfOffGrid(reading: Reading, offset: number, subject: string, x = 0, y = 0): void {
  const grid = gridStep(reading.library);
  if (grid === 1 || (x % grid === 0 && y % grid === 0)) return;
  const message = `${subject} is at (${x}, ${y}), off the manufacturing grid of ${grid} units. It and any like it stay there, and a fab will refuse their shapes.`;
  reading.caveat('off-grid', offset, message);
}

/** Tools lay rows of double-height sites over the ordinary ones. Tall cells stand on the ordinary rows here. */
export function withoutOverlaidRows(rows: readonly Row[]): Row[] {
  if (rows.every(({ height }) => height === rows[0].height)) return [...rows];
  const rects = rows.map(rowRect);
  const side = (key: keyof Rect): Float64Array => Float64Array.from(rects, (rect) => rect[key]);
  const overlaid = new Set<number>();
  let clashes = 0;
  forEachOverlap({ x0: side('x0'), y0: side('y0'), x1: side('x1'), y1: side('y1') }, 0, (a, b) => {
    if (rows[a].height !== rows[b].height) overlaid.add(rows[a].height > rows[b].height ? a : b);
    return ++clashes < 16 * rows.length;
  });
  return rows.filter((_, index) => !overlaid.has(index));
}

export function parseTracks({ scanner, tracks }: Reading): void {
  const axis = scanner.oneOf(['x', 'y'] as const);
  const start = scanner.number('the first track') * scanner.unit;
  scanner.expect('DO');
  const count = scanner.integer('a number of tracks', 0);
  scanner.expect('STEP');
  const step = scanner.number('a step', 0) * scanner.unit;
  if (scanner.accept('MASK')) scanner.integer('a mask');
  scanner.accept('SAMEMASK');
  const layers: string[] = [];
  if (scanner.accept('LAYER')) while (!scanner.is(';')) layers.push(scanner.word('a layer or ";"'));
  scanner.expect(';');
  tracks.push({ axis, start, count, step, layers });
}

export function parseBlockage(reading: Reading): void {
  const { scanner } = reading;
  const layer = scanner.oneOf(['LAYER', 'PLACEMENT']) === 'LAYER' ? scanner.word('a layer') : undefined;
  let rule: Omit<Blockage, keyof Rect> = { kind: 'hard' };
  let stopsWires = true;
  while (!scanner.accept(';')) {
    if (!scanner.accept('+')) {
      const isRect = scanner.oneOf(['RECT', 'POLYGON']) === 'RECT';
      for (const rect of isRect ? [scanner.rect()] : coverPolygon(scanner.points())) {
        if (layer === undefined) reading.blockages.push({ ...rect, ...rule });
        else if (stopsWires) reading.obstructions.push({ ...rect, layer });
      }
    } else if (scanner.accept('SOFT')) rule = { kind: 'soft' };
    else if (scanner.accept('PARTIAL'))
      rule = { kind: 'partial', maxDensity: Math.min(1, scanner.number('a percentage', 0) / 100) };
    else if (scanner.accept('SLOTS') || scanner.accept('FILLS')) stopsWires = false;
    else if (!scanner.accept('PUSHDOWN') && !scanner.accept('EXCEPTPGNET')) {
      scanner.oneOf(['COMPONENT', 'SPACING', 'DESIGNRULEWIDTH', 'MASK']);
      scanner.word('its value');
    }
  }
}
