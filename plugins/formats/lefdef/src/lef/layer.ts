import type { Enclosure, Layer, LayerRules, StepRule } from '@cellwright/model';
import type { LefDefScanner } from '../scanner.js';
import type { Scaling } from '../vias.js';
import { antennasOf, parseAntenna } from './antenna.js';
import type { StatedAntennas } from './antenna.js';
import { leastSpacing, parseSpacing, parseSpacingTable, tableOf } from './spacing.js';
import type { StatedSpacing } from './spacing.js';

/** In microns, ohms and picofarads. Pitch and offset are for x, then y. */
export interface StatedLayer extends StatedSpacing {
  readonly name: string;
  readonly antennas: StatedAntennas;
  readonly unkept: Set<string>;
  type?: string;
  direction?: string;
  pitch?: number[];
  firstLastPitch?: number;
  offset?: number[];
  width?: number;
  minWidth?: number;
  minHoleArea?: number;
  area?: number;
  thickness?: number;
  ohmsPerSquare?: number;
  ohmsPerCut?: number;
  areaCapacitance?: number;
  edgeCapacitance?: number;
  minStep?: StepRule;
  enclosures?: Enclosure[];
  backside?: boolean;
  /** The gate oxide that antenna statements are now about. */
  oxide?: string;
}

/** Statements that are one number, and the fields that take them. */
const NUMBERS = {
  WIDTH: 'width',
  MINWIDTH: 'minWidth',
  AREA: 'area',
  MINENCLOSEDAREA: 'minHoleArea',
  THICKNESS: 'thickness',
  EDGECAPACITANCE: 'edgeCapacitance',
} as const;

/** What describes a layer, qualifies another rule or bears on slanted wires alone, and so demands nothing. */
const NO_RULE =
  /^(HEIGHT|MASK|SHRINKAGE|CAPMULTIPLIER|DIAG\w+|DENSITYCHECK\w+|FILLACTIVESPACING|PREFERENCLOSURE|LEF58_TYPE)$/;

/** Reads from after `LAYER`. */
export function parseLayer(scanner: LefDefScanner): StatedLayer {
  const stated: StatedLayer = { name: scanner.word('the name of a layer'), antennas: {}, unkept: new Set() };
  while (!scanner.is('END')) {
    if (scanner.accept(';')) continue;
    const unkept = readStatement(scanner, stated);
    if (unkept !== undefined && !NO_RULE.test(unkept)) stated.unkept.add(unkept);
    scanner.skipPast(';');
  }
  scanner.endOf(stated.name);
  return stated;
}

/** A later file may name a layer again only to add to it, so what it leaves out stays. */
export function restated(earlier: StatedLayer | undefined, later: StatedLayer): StatedLayer {
  if (!earlier) return later;
  return {
    ...earlier,
    ...later,
    antennas: { ...earlier.antennas, ...later.antennas },
    unkept: new Set([...earlier.unkept, ...later.unkept]),
  };
}

/** Returns the name of the statement if no field holds it. */
function readStatement(scanner: LefDefScanner, stated: StatedLayer): string | undefined {
  const oneOrTwo = (what: string, least?: number): number[] =>
    [scanner.number(what, least)].concat(scanner.is(';') ? [] : scanner.number(what, least));
  // A table over widths, `PWL ( ( width value ) ... )`, gives its first value.
  const coefficient = (what: string): number => {
    if (scanner.accept('PWL')) for (let skipped = 0; skipped < 3; skipped++) scanner.advance();
    return scanner.number(what, 0);
  };
  const keyword = scanner.keyword('a statement of the layer, or END');
  if (Object.hasOwn(NUMBERS, keyword))
    stated[NUMBERS[keyword as keyof typeof NUMBERS]] = scanner.number(`the ${keyword.toLowerCase()}`, 0);
  else if (keyword === 'TYPE') stated.type = scanner.keyword('the type of the layer');
  else if (keyword === 'DIRECTION') stated.direction = scanner.keyword('a direction');
  else if (keyword === 'PITCH') stated.pitch = oneOrTwo('a pitch', 0);
  else if (keyword === 'OFFSET') stated.offset = oneOrTwo('an offset');
  else if (keyword === 'RESISTANCE') {
    if (scanner.accept('RPERSQ')) stated.ohmsPerSquare = coefficient('a resistance');
    else if (scanner.peekNumber() >= 0) stated.ohmsPerCut = scanner.number();
  } else if (keyword === 'CAPACITANCE') {
    if (scanner.accept('CPERSQDIST')) stated.areaCapacitance = coefficient('a capacitance');
  } else if (keyword === 'PROPERTY') readProperties(scanner, stated);
  else return readRule(scanner, keyword, stated);
  return undefined;
}

function readRule(scanner: LefDefScanner, keyword: string, stated: StatedLayer): string | undefined {
  const length = (): number => scanner.number('a length', 0);
  if (keyword === 'SPACING') return parseSpacing(scanner, stated);
  if (keyword === 'SPACINGTABLE') return parseSpacingTable(scanner, stated);
  if (keyword === 'MINSTEP') {
    const step = {
      length: length(),
      maxEdges: scanner.accept('MAXEDGES') ? scanner.integer('a count', 0) : 0,
    };
    if (!scanner.is(';') || stated.minStep) return keyword;
    stated.minStep = step;
  } else if (keyword === 'ENCLOSURE') {
    const side = (['below', 'above'] as const).find((word) => scanner.accept(word)) ?? 'both';
    const enclosure: Enclosure = { side, overhangs: [length(), length()] };
    if (!scanner.is(';')) return `ENCLOSURE ${scanner.keyword()}`;
    stated.enclosures = [...(stated.enclosures ?? []), enclosure];
  } else if (keyword === 'ANTENNAMODEL') stated.oxide = scanner.keyword('an oxide');
  else if (keyword.startsWith('ANTENNA')) {
    if ((stated.oxide ?? 'OXIDE1') !== 'OXIDE1') return `ANTENNAMODEL ${stated.oxide}`;
    if (!parseAntenna(scanner, keyword, stated.antennas)) return keyword;
  } else {
    if (keyword === 'ACCURRENTDENSITY' || keyword === 'DCCURRENTDENSITY') {
      scanner.advance();
      // Its table has a WIDTH statement that is not the layer's.
      if (Number.isNaN(scanner.peekNumber())) scanner.skipPast('TABLEENTRIES');
    }
    return keyword;
  }
  return undefined;
}

/** Rules that are newer than the format's syntax come as properties named LEF57_ or LEF58_. */
function readProperties(scanner: LefDefScanner, stated: StatedLayer): void {
  while (!scanner.is(';')) {
    const name = scanner.word('the name of a property').toUpperCase();
    const value = scanner.is(';') ? '' : scanner.word('the value of the property');
    if (name === 'LEF58_BACKSIDE') stated.backside = true;
    else if (name === 'LEF58_PITCH') {
      const [, pitch, firstLast] = /PITCH\s+([\d.]+)(?:\s+FIRSTLASTPITCH\s+([\d.]+))?/i.exec(value) ?? [];
      if (Number(pitch) > 0) stated.pitch ??= [Number(pitch)];
      if (Number(firstLast) > 0) stated.firstLastPitch = Number(firstLast);
    } else if (/^LEF5\d_/.test(name) && !NO_RULE.test(name)) stated.unkept.add(name);
  }
}

/** The layer in design coordinates. */
export function layerOf(stated: StatedLayer, length: Scaling): Layer {
  const { name, type, width, ohmsPerSquare, areaCapacitance, edgeCapacitance } = stated;
  const optional = (microns?: number): number | undefined =>
    microns === undefined ? undefined : length(microns);
  const common = {
    name,
    width: optional(width),
    spacing: optional(leastSpacing(stated)),
    thickness: optional(stated.thickness),
    backside: stated.backside,
    ...rulesOf(stated, length),
  };
  if (type === 'CUT') return withoutGaps({ ...common, kind: 'cut', cutResistance: stated.ohmsPerCut });
  if (type !== 'ROUTING') return withoutGaps({ ...common, kind: 'other' });
  const direction = (['horizontal', 'vertical'] as const).find(
    (way) => way.toUpperCase() === stated.direction,
  );
  const across = (values?: number[]): number | undefined =>
    optional(values?.at(direction === 'horizontal' ? -1 : 0));
  const hasCapacitance = width && (areaCapacitance ?? edgeCapacitance) !== undefined;
  return withoutGaps({
    ...common,
    kind: 'routing',
    direction,
    pitch: across(stated.pitch),
    firstLastPitch: optional(stated.firstLastPitch),
    offset: across(stated.offset),
    minArea: optional(stated.area && stated.area * length(1)),
    resistance: width && ohmsPerSquare !== undefined ? ohmsPerSquare / width : undefined,
    capacitance: hasCapacitance ? (areaCapacitance ?? 0) * width + 2 * (edgeCapacitance ?? 0) : undefined,
  });
}

function rulesOf(stated: StatedLayer, length: Scaling): LayerRules {
  const { minStep, minWidth, width = Infinity, unkept } = stated;
  const table = tableOf(stated);
  const antennas = antennasOf(stated.antennas, (area) => length(area * length(1)));
  return {
    spacingTable: table && {
      widths: table.widths.map(length),
      runLengths: table.runLengths.map(length),
      spacings: table.spacings.map((row) => row.map(length)),
    },
    lineEnds: stated.lineEnds?.map(({ parallelEdge: edge, ...rule }) => ({
      spacing: length(rule.spacing),
      width: length(rule.width),
      within: length(rule.within),
      ...(edge && { parallelEdge: { ...edge, spacing: length(edge.spacing), within: length(edge.within) } }),
    })),
    minStep: minStep && { ...minStep, length: length(minStep.length) },
    minWidth: minWidth !== undefined && minWidth < width ? length(minWidth) : undefined,
    minHoleArea: stated.minHoleArea && length(stated.minHoleArea * length(1)),
    enclosures: stated.enclosures?.map(({ side, overhangs }) => ({
      side,
      overhangs: [length(overhangs[0]), length(overhangs[1])],
    })),
    antennas: antennas.length > 0 ? antennas : undefined,
    unkeptRules: unkept.size > 0 ? [...unkept] : undefined,
  };
}

function withoutGaps(layer: Layer): Layer {
  return Object.fromEntries(Object.entries(layer).filter(([, value]) => value !== undefined)) as Layer;
}
