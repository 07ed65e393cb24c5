import type { Rect, Region } from '@cellwright/model';
import { matcherOf, quote } from '@cellwright/text';
import { without } from '../polygons.js';
import type { LefDefScanner } from '../scanner.js';
import type { Reading } from './reading.js';

/** Making a region's boxes disjoint takes the square of their number. */
const MAX_RECTS = 5000;

export function parseRegion({ scanner, regions }: Reading): void {
  const name = scanner.word('the name of a region');
  const rects = parseRects(scanner);
  let kind: Region['kind'] | undefined;
  while (scanner.accept('+')) {
    if (scanner.accept('TYPE')) kind = scanner.oneOf(['fence', 'guide'] as const);
    else scanner.skipClause();
  }
  scanner.expect(';');
  regions.push({ name, rects, kind });
}

export function parseGroup(reading: Reading): void {
  const { scanner } = reading;
  const name = scanner.word('the name of a group');
  const members: number[] = [];
  while (!scanner.is('+') && !scanner.is(';')) {
    const { start } = scanner;
    const cell = reading.components.find(scanner);
    const pattern = scanner.name('a component or ";"');
    if (cell !== undefined) members.push(cell);
    else if (pattern.includes('*')) {
      for (const match of reading.componentsWhere(matcherOf(pattern))) members.push(match);
    } else {
      const message = `Group ${quote(name)} lists ${quote(pattern)}, which is not a component.`;
      reading.unresolved({ code: 'unknown-cell', message, remedy: 'Correct the name.' }, start);
    }
  }
  while (scanner.accept('+')) {
    if (scanner.accept('REGION')) parseMembership(reading, name, members);
    else scanner.skipClause();
  }
  scanner.expect(';');
}

/** Reads from after `+ REGION`: a name, or in older files two corners. `members` is read once the file is. */
export function parseMembership(reading: Reading, owner: string, members: readonly number[]): void {
  const { scanner, regions } = reading;
  const { start } = scanner;
  const drawn = scanner.is('(') ? regions.push({ name: owner, rects: parseRects(scanner) }) - 1 : -1;
  const name = drawn < 0 ? scanner.word('the name of a region') : owner;
  reading.deferred.push(() => {
    const region = drawn < 0 ? regions.findIndex((known) => known.name === name) : drawn;
    if (regions[region]?.kind === 'guide')
      reading.warn(
        'guide',
        start,
        `Region ${quote(name)} is a guide, and no placer follows guides. A FENCE binds.`,
      );
    if (region >= 0) for (const cell of members) reading.regionOf.set(cell, region);
    else {
      const message = `${quote(owner)} is put in region ${quote(name)}, which is not defined.`;
      reading.unresolved({ code: 'unknown-region', message, remedy: 'Add it to REGIONS.' }, start);
    }
  });
}

/** A region without TYPE must hold its cells and may hold others. Making it a fence meets that. */
export function regionsOf({ regions, regionOf }: Reading): Region[] {
  const used = new Set(regionOf.values());
  return regions.map((region, index) => ({
    ...region,
    kind: region.kind ?? (used.has(index) ? 'fence' : 'guide'),
  }));
}

function parseRects(scanner: LefDefScanner): Rect[] {
  const rects: Rect[] = [];
  do {
    if (rects.length > MAX_RECTS)
      throw scanner.expected(`at most ${MAX_RECTS} boxes in a region`, 'Merge some of them.');
    for (const piece of without(scanner.rect(), rects)) rects.push(piece);
  } while (scanner.is('('));
  return rects;
}
