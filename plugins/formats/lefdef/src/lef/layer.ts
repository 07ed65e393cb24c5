import type { Layer } from '@cellwright/model';
import type { LefDefScanner } from '../scanner.js';

/** In microns, ohms and picofarads. Pitch and offset are for x, then y. */
interface Stated {
  type?: string;
  direction?: string;
  pitch?: number[];
  offset?: number[];
  width?: number;
  spacing?: number;
  area?: number;
  ohmsPerSquare?: number;
  areaCapacitance?: number;
  edgeCapacitance?: number;
}

/** Reads from after `LAYER`. */
export function parseLayer(scanner: LefDefScanner): Layer {
  const name = scanner.word('the name of a layer');
  const stated: Stated = {};
  while (!scanner.is('END')) {
    if (scanner.accept(';')) continue;
    readStatement(scanner, stated);
    scanner.skipPast(';');
  }
  scanner.endOf(name);

  const { type, width, spacing, ohmsPerSquare, areaCapacitance, edgeCapacitance } = stated;
  if (type !== 'ROUTING') return { name, kind: type === 'CUT' ? 'cut' : 'other', width, spacing };
  const direction = (['horizontal', 'vertical'] as const).find(
    (way) => way.toUpperCase() === stated.direction,
  );
  const across = (values?: number[]): number | undefined => values?.at(direction === 'horizontal' ? -1 : 0);
  const hasCapacitance = width && (areaCapacitance ?? edgeCapacitance) !== undefined;
  return {
    name,
    kind: 'routing',
    direction,
    pitch: across(stated.pitch),
    offset: across(stated.offset),
    width,
    spacing,
    minArea: stated.area,
    resistance: width && ohmsPerSquare !== undefined ? ohmsPerSquare / width : undefined,
    capacitance: hasCapacitance ? (areaCapacitance ?? 0) * width + 2 * (edgeCapacitance ?? 0) : undefined,
  };
}

function readStatement(scanner: LefDefScanner, stated: Stated): void {
  const oneOrTwo = (what: string, least?: number): number[] =>
    [scanner.number(what, least)].concat(scanner.is(';') ? [] : scanner.number(what, least));
  // A table over widths, `PWL ( ( width value ) ... )`, gives its first value.
  const coefficient = (what: string): number => {
    if (scanner.accept('PWL')) for (let skipped = 0; skipped < 3; skipped++) scanner.advance();
    return scanner.number(what, 0);
  };
  switch (scanner.keyword('a statement of the layer, or END')) {
    case 'TYPE':
      stated.type = scanner.keyword('the type of the layer');
      break;
    case 'DIRECTION':
      stated.direction = scanner.keyword('a direction');
      break;
    case 'PITCH':
      stated.pitch = oneOrTwo('a pitch', 0);
      break;
    case 'OFFSET':
      stated.offset = oneOrTwo('an offset');
      break;
    case 'WIDTH':
      stated.width = scanner.number('a width', 0);
      break;
    case 'AREA':
      stated.area = scanner.number('an area', 0);
      break;
    case 'SPACING': {
      const spacing = scanner.number('a spacing', 0);
      // Anything after the number makes the rule one for special cases.
      if (scanner.is(';')) stated.spacing = Math.min(spacing, stated.spacing ?? Infinity);
      break;
    }
    case 'SPACINGTABLE':
      stated.spacing ??= firstOfSpacingTable(scanner);
      break;
    case 'RESISTANCE':
      if (scanner.accept('RPERSQ')) stated.ohmsPerSquare = coefficient('a resistance');
      break;
    case 'CAPACITANCE':
      if (scanner.accept('CPERSQDIST')) stated.areaCapacitance = coefficient('a capacitance');
      break;
    case 'EDGECAPACITANCE':
      stated.edgeCapacitance = scanner.number('a capacitance', 0);
      break;
    case 'ACCURRENTDENSITY':
    case 'DCCURRENTDENSITY':
      scanner.advance();
      // Its table has a WIDTH statement that is not the layer's.
      if (Number.isNaN(scanner.peekNumber())) scanner.skipPast('TABLEENTRIES');
  }
}

/** The spacing of the narrowest wires. */
function firstOfSpacingTable(scanner: LefDefScanner): number | undefined {
  if (!scanner.is('PARALLELRUNLENGTH') && !scanner.is('TWOWIDTHS')) return undefined;
  scanner.skipPast('WIDTH');
  scanner.number('a width');
  if (scanner.accept('PRL')) scanner.number('a run length');
  return scanner.number('a spacing', 0);
}
