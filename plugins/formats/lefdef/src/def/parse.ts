import { boundingRect, copyPlacement, rowRect } from '@cellwright/model';
import type { Library, PlacedDesign, Rules } from '@cellwright/model';
import type { Emit, Source } from '@cellwright/text';
import { LefDefScanner } from '../scanner.js';
import { parseComponents } from './components.js';
import { parseBlockage, parseDie, parseRow, parseTracks, withoutOverlaidRows } from './floor.js';
import { parseNets } from './nets.js';
import { SECTION_ORDER } from './original.js';
import type { Original, Statement } from './original.js';
import { parsePin } from './pins.js';
import { Reading } from './reading.js';
import { parseGroup, parseRegion, regionsOf } from './regions.js';

export interface DefSettings {
  /** The units per micron of a file that states none. */
  readonly defaultScale: number;
  readonly libraryIn: (scale: number) => Library;
  readonly padSites: ReadonlySet<string>;
  readonly rules: Rules;
  readonly strict: boolean;
  readonly emit: Emit;
}

const HEADER = SECTION_ORDER.slice(0, SECTION_ORDER.indexOf('DIEAREA'));
const ONE_STATEMENT = ['VERSION', 'NAMESCASESENSITIVE', 'TECHNOLOGY', 'GCELLGRID', 'COMPONENTMASKSHIFT'];
const OBSOLETE_SECTIONS = [
  'CONSTRAINTS',
  'ASSERTIONS',
  'IOTIMINGS',
  'DEFAULTCAP',
  'TIMINGDISABLES',
  'PARTITIONS',
];

export function parseDef(source: Source, settings: DefSettings): PlacedDesign & { original: Original } {
  const scanner = new LefDefScanner(source);
  const statements: Statement[] = [];
  const header = { name: 'design', scale: settings.defaultScale };
  // The library cannot be scaled before the header has given the units.
  let reading: Reading | undefined;
  const begin = (): Reading =>
    (reading ??= new Reading(scanner, settings.libraryIn(header.scale), settings.strict, settings.emit));

  for (let keyword = ''; keyword !== 'END';) {
    const { start } = scanner;
    if (![...SECTION_ORDER, ...OBSOLETE_SECTIONS].some((known) => scanner.is(known)))
      throw scanner.expected(
        'a DEF statement or END DESIGN',
        'Correct this line, or check that the file is DEF.',
      );
    if (reading && scanner.is('UNITS'))
      throw scanner.expected('no UNITS this late', 'Move UNITS above DIEAREA.');
    keyword = scanner.keyword();
    if (HEADER.includes(keyword)) parseHeader(scanner, keyword, header);
    else parseBody(begin(), keyword, settings);
    statements.push({ keyword, start, end: scanner.previousEnd });
  }

  const { design, placement } = assemble(begin(), header, settings.rules);
  const { locations, portClauses, routedNets } = begin();
  const { name, die, rows, tracks, nets, pins } = design;
  const original: Original = {
    ...{ version: 1, name, die, rows, tracks, statements, portClauses },
    text: source.bytes,
    placement: copyPlacement(placement),
    locations: locations.toArray(),
    netCount: nets.count,
    pinCount: pins.count,
    routedNets: routedNets.toArray(),
  };
  return { design, placement, original };
}

function parseHeader(scanner: LefDefScanner, keyword: string, header: { name: string; scale: number }): void {
  if (keyword === 'BUSBITCHARS' || keyword === 'DIVIDERCHAR') return scanner.nameCharacters(keyword);
  if (keyword === 'DESIGN') header.name = scanner.word('the name of the design');
  else if (keyword === 'UNITS') {
    for (const word of ['DISTANCE', 'MICRONS']) scanner.expect(word);
    header.scale = scanner.integer('the units per micron', 1);
  } else if (keyword === 'HISTORY') {
    // Free text, in which a quote need not be closed.
    const end = scanner.source.bytes.indexOf(';', scanner.previousEnd);
    scanner.seek(end < 0 ? scanner.source.bytes.length : end);
  } else return skip(scanner, keyword);
  scanner.expect(';');
}

function parseBody(reading: Reading, keyword: string, { padSites }: DefSettings): void {
  const item = { REGIONS: parseRegion, PINS: parsePin, BLOCKAGES: parseBlockage, GROUPS: parseGroup }[
    keyword
  ];
  if (item) reading.section(keyword, () => item(reading));
  else if (keyword === 'COMPONENTS') parseComponents(reading);
  else if (keyword === 'NETS') parseNets(reading);
  else if (keyword === 'DIEAREA') parseDie(reading);
  else if (keyword === 'ROW') parseRow(reading, padSites);
  else if (keyword === 'TRACKS') parseTracks(reading);
  else if (keyword === 'END') reading.scanner.expect('DESIGN');
  else skip(reading.scanner, keyword);
}

function skip(scanner: LefDefScanner, keyword: string): void {
  if (ONE_STATEMENT.includes(keyword)) scanner.skipPast(';');
  else if (keyword === 'BEGINEXT') scanner.skipPast('ENDEXT');
  else scanner.skipBlock(keyword);
}

function assemble(
  reading: Reading,
  { name, scale }: { name: string; scale: number },
  rules: Rules,
): PlacedDesign {
  for (const step of reading.deferred) step();
  const { library, notches, halos, ports, tracks } = reading;
  const rows = withoutOverlaidRows(reading.rows);
  const routing = library.layers.filter(({ kind }) => kind === 'routing');
  const built = reading.builder.build({
    ...{ name, rows, library, rules, halos, ports, tracks },
    units: { name: 'microns', scale },
    die: reading.die ?? boundingRect(rows.map(rowRect)),
    regions: regionsOf(reading),
    blockages: reading.blockages.concat(notches.map((rect) => ({ ...rect, kind: 'hard' }))),
    obstructions: reading.obstructions.concat(
      notches.flatMap((rect) => routing.map(({ name: layer }) => ({ ...rect, layer }))),
    ),
  });
  for (const [cell, region] of reading.regionOf) if (cell >= 0) built.design.cells.region[cell] = region;
  for (const [net, weight] of reading.netWeights) built.design.nets.weight[net] = weight;
  return built;
}
