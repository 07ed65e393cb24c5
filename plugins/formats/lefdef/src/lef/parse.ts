import type { Master, Site } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Emit, Source } from '@cellwright/text';
import { LefDefScanner } from '../scanner.js';
import { GeometryReader } from './geometry.js';
import type { StatedRule } from '../vias.js';
import { parseLayer, restated } from './layer.js';
import { leastSpacing } from './spacing.js';
import type { StatedLayer } from './layer.js';
import { parseRule, parseVia, parseViaRule } from './via.js';
import type { StatedVia, StatedViaRule } from './via.js';
import { parseMacro, parseSize } from './macro.js';

/** What the LEF files say between them, in microns. Of two definitions of a name, the later counts. */
export class Lef {
  readonly layers = new Map<string, StatedLayer>();
  readonly masters = new Map<string, Master>();
  readonly sites = new Map<string, Site>();
  readonly padSites = new Set<string>();
  readonly vias = new Map<string, StatedVia>();
  readonly viaRules = new Map<string, StatedViaRule>();
  readonly rules = new Map<string, StatedRule>();
  /** Database units per micron: the finest that a file states. */
  scale?: number;
  manufacturingGrid?: number;
}

const KEYWORD_BLOCKS = ['PROPERTYDEFINITIONS', 'IRDROP', 'NOISETABLE', 'CORRECTIONTABLE'];
/** Statements of the library as a whole that say nothing about placement, obsolete ones included. */
const IGNORED =
  /^(VERSION|NAMESCASESENSITIVE|FIXEDMASK|NOWIREEXTENSIONATPIN|USEMINSPACING|CLEARANCEMEASURE|MINFEATURE|DIELECTRIC|UNIVERSALNOISEMARGIN|PROPERTY|(IN|OUT|INOUT)\w*ANTENNASIZE|EDGERATE\w+|ANTENNA\w+|&DEFINE\w?)$/;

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
      lef.layers.set(layer.name, restated(lef.layers.get(layer.name), layer));
    } else if (keyword === 'SITE') parseSite(scanner, lef);
    else if (keyword === 'VIA') parseVia(scanner, geometry, lef.vias);
    else if (keyword === 'VIARULE') parseViaRule(scanner, lef.viaRules);
    else if (keyword === 'NONDEFAULTRULE') parseRule(scanner, geometry, lef.rules, lef.vias);
    else if (keyword === 'SPACING') parseSameNetSpacing(scanner, lef);
    else if (keyword === 'MAXVIASTACK') noteUnkept(scanner, lef, 'CUT', keyword);
    else if (keyword === 'CLEARANCEMEASURE' && scanner.is('MAXXY'))
      noteUnkept(scanner, lef, 'ROUTING', 'CLEARANCEMEASURE MAXXY');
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
  else if (keyword === 'ARRAY') scanner.skipBlock(scanner.word());
  else if (keyword === 'BEGINEXT') scanner.skipPast('ENDEXT');
  else if (IGNORED.test(keyword)) scanner.skipPast(';');
  else return false;
  return true;
}

/** Wires of one net are kept as far apart as any others, so only a rule that asks for more goes unkept. */
function parseSameNetSpacing(scanner: LefDefScanner, lef: Lef): void {
  while (!scanner.is('END')) {
    if (scanner.accept('SAMENET')) {
      const layer = lef.layers.get(scanner.word('the name of a layer'));
      const isOneLayer = scanner.word('the name of a layer') === layer?.name;
      const kept = isOneLayer ? (leastSpacing(layer) ?? 0) : 0;
      if (scanner.number('a spacing') > kept) layer?.unkept.add('SPACING SAMENET');
    }
    scanner.skipPast(';');
  }
  scanner.endOf('SPACING');
}

/** Notes a rule of the whole process on the layers that it bears on. */
function noteUnkept(scanner: LefDefScanner, lef: Lef, type: string, rule: string): void {
  for (const layer of lef.layers.values()) if (layer.type === type) layer.unkept.add(rule);
  scanner.skipPast(';');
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
