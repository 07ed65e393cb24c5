import type { Library, Rules } from '@cellwright/model';
import type { Emit, Source } from '@cellwright/text';
import { LefDefScanner } from '../scanner.js';
import { assemble } from './assemble.js';
import { parseComponents } from './components.js';
import { parseBlockage, parseDie, parseRow, parseTracks } from './floor.js';
import { parseNets } from './nets.js';
import { SECTION_ORDER } from './original.js';
import type { Original, Statement } from './original.js';
import { parsePin } from './pins.js';
import { Reading } from './reading.js';
import { parseGroup, parseRegion } from './regions.js';
import { parseSpecialNets } from './special-nets.js';
import { parseRule, parseVia } from './technology.js';

export interface DefSettings {
  /** The units per micron of a file that states none. */
  readonly defaultScale: number;
  /** Reads the file in `defaultScale`, whichever units it states. */
  readonly convertUnits?: boolean;
  readonly libraryIn: (scale: number) => Library;
  /** Rows of these get no cells. Without the list, nor do those of any site that the library lacks. */
  readonly padSites?: ReadonlySet<string>;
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

export function parseDef(source: Source, settings: DefSettings): Original {
  const scanner = new LefDefScanner(source);
  const statements: Statement[] = [];
  const header = { name: 'design', scale: settings.defaultScale };
  // The library cannot be scaled before the header has given the units.
  let reading: Reading | undefined;
  const begin = (): Reading => {
    if (reading) return reading;
    if (settings.convertUnits) {
      scanner.unit = settings.defaultScale / header.scale;
      header.scale = settings.defaultScale;
    }
    reading = new Reading(scanner, settings.libraryIn(header.scale), settings.strict, settings.emit);
    return reading;
  };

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

  const { design, placement, routes } = assemble(begin(), header, settings.rules);
  const { locations, cellItems, netItems, portNets, looseSupplyPins, wildcardNets, drawnVias } = begin();
  return {
    version: 2,
    text: source.bytes,
    design,
    placement,
    routes,
    statements,
    locations: locations.toArray(),
    cellItems: cellItems.toArray(),
    netItems: netItems.toArray(),
    portNets,
    looseSupplyPins,
    wildcardNets,
    drawnVias: [...drawnVias.keys()],
  };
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
  const item = {
    REGIONS: parseRegion,
    PINS: parsePin,
    BLOCKAGES: parseBlockage,
    GROUPS: parseGroup,
    VIAS: parseVia,
    NONDEFAULTRULES: parseRule,
  }[keyword];
  if (item) reading.section(keyword, () => item(reading));
  else if (keyword === 'COMPONENTS') parseComponents(reading);
  else if (keyword === 'NETS') parseNets(reading);
  else if (keyword === 'SPECIALNETS') parseSpecialNets(reading);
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
