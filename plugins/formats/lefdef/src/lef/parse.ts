import type { Layer, Master, Shape, Site } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Emit, Source } from '@cellwright/text';
import { LefDefScanner } from '../scanner.js';
import { GeometryReader } from './geometry.js';
import { parseLayer } from './layer.js';
import { parseMacro, parseSize } from './macro.js';

/** What the LEF files say between them, in microns. Of two definitions of a name, the later counts. */
export class Lef {
  readonly layers = new Map<string, Layer>();
  readonly masters = new Map<string, Master>();
  readonly sites = new Map<string, Site>();
  readonly padSites = new Set<string>();
  readonly vias = new Map<string, Shape[]>();
  /** Database units per micron: the finest that a file states. */
  scale?: number;
  manufacturingGrid?: number;
}

const KEYWORD_BLOCKS = ['PROPERTYDEFINITIONS', 'SPACING', 'IRDROP', 'NOISETABLE', 'CORRECTIONTABLE'];
/** Statements of the library as a whole that say nothing about placement, obsolete ones included. */
const IGNORED =
  /^(VERSION|NAMESCASESENSITIVE|FIXEDMASK|NOWIREEXTENSIONATPIN|USEMINSPACING|CLEARANCEMEASURE|MAXVIASTACK|MINFEATURE|DIELECTRIC|UNIVERSALNOISEMARGIN|PROPERTY|(IN|OUT|INOUT)\w*ANTENNASIZE|EDGERATE\w+|ANTENNA\w+|&DEFINE\w?)$/;

/** Adds one file to `lef`. */
export function parseLef(source: Source, lef: Lef, emit: Emit): void {
  const scanner = new LefDefScanner(source);
  const geometry = new GeometryReader(scanner, (layer) => lef.layers.get(layer)?.width ?? 0, lef.vias);
  const unknown = new Set<string>();
  const warnOnce = (keyword: string, start: number): void => {
    if (unknown.has(keyword)) return;
    unknown.add(keyword);
    emit(
      source.warning(
        start,
        `A macro has no statement ${quote(keyword)}, so all up to the next ";" is passed over.`,
      ),
    );
  };
  if (scanner.atEnd()) throw source.cutOff('it is empty');
  while (!scanner.atEnd()) {
    if (scanner.accept(';')) continue;
    if (scanner.is('END')) return scanner.endOf('LIBRARY');
    const { start } = scanner;
    const keyword = scanner.keyword('a LEF statement');
    if (keyword === 'MACRO') {
      const master = parseMacro(scanner, geometry, warnOnce);
      const known = lef.masters.get(master.name) ?? master;
      if (known.width !== master.width || known.height !== master.height)
        emit(
          source.warning(
            start,
            `Macro ${quote(master.name)} is defined again with another size, which is the one used.`,
          ),
        );
      lef.masters.set(master.name, master);
    } else if (keyword === 'LAYER') {
      const layer = parseLayer(scanner);
      // A cell library may name a layer again only to add antenna rules to it.
      if (layer.kind !== 'other' || !lef.layers.has(layer.name)) lef.layers.set(layer.name, layer);
    } else if (keyword === 'SITE') parseSite(scanner, lef);
    else if (keyword === 'VIA') parseVia(scanner, geometry, lef);
    else if (keyword === 'UNITS') parseUnits(scanner, lef);
    else if (keyword === 'MANUFACTURINGGRID') lef.manufacturingGrid = scanner.number('a grid', 0);
    else if (keyword === 'BUSBITCHARS' || keyword === 'DIVIDERCHAR') scanner.nameCharacters(keyword);
    else if (!skipped(scanner, keyword)) {
      scanner.seek(start);
      throw scanner.expected(
        'a LEF statement, such as LAYER, SITE or MACRO',
        'Correct this line, or check that the file is LEF.',
      );
    }
  }
}

/** Passes over a statement or block that is not modelled; false if LEF has none of that name. */
function skipped(scanner: LefDefScanner, keyword: string): boolean {
  if (KEYWORD_BLOCKS.includes(keyword)) scanner.skipBlock(keyword);
  else if (keyword === 'VIARULE' || keyword === 'ARRAY') scanner.skipBlock(scanner.word());
  else if (keyword === 'NONDEFAULTRULE') skipRule(scanner);
  else if (keyword === 'BEGINEXT') scanner.skipPast('ENDEXT');
  else if (IGNORED.test(keyword)) scanner.skipPast(';');
  else return false;
  return true;
}

/** The name after a rule's END is optional, so its inner blocks have to be followed. */
function skipRule(scanner: LefDefScanner): void {
  const name = scanner.word('the name of a rule');
  while (!scanner.accept('END')) {
    if (scanner.accept('LAYER') || scanner.accept('VIA')) scanner.skipBlock(scanner.word());
    else if (scanner.accept('SPACING')) scanner.skipBlock('SPACING');
    else scanner.skipPast(';');
  }
  if (scanner.peek() === name) scanner.advance();
}

function parseUnits(scanner: LefDefScanner, lef: Lef): void {
  while (!scanner.is('END')) {
    if (scanner.accept('DATABASE')) {
      scanner.expect('MICRONS');
      lef.scale = Math.max(lef.scale ?? 0, scanner.integer('the units per micron', 1));
    }
    scanner.skipPast(';');
  }
  scanner.endOf('UNITS');
}

function parseSite(scanner: LefDefScanner, lef: Lef): void {
  const name = scanner.word('the name of a site');
  let [width, height] = [0, 0];
  while (!scanner.is('END')) {
    if (scanner.accept('SIZE')) [width, height] = parseSize(scanner);
    else if (scanner.accept('CLASS') && scanner.is('PAD')) lef.padSites.add(name);
    scanner.skipPast(';');
  }
  if (!(width > 0 && height > 0)) throw scanner.expected(`a SIZE above zero in site ${quote(name)}`);
  scanner.endOf(name);
  lef.sites.set(name, { name, width, height });
}

function parseVia(scanner: LefDefScanner, geometry: GeometryReader, lef: Lef): void {
  const name = scanner.word('the name of a via');
  while (['DEFAULT', 'GENERATED', 'TOPOFSTACKONLY'].some((flag) => scanner.is(flag))) scanner.advance();
  const shapes = geometry.shapes();
  scanner.endOf(name);
  if (shapes.length > 0) lef.vias.set(name, shapes);
}
