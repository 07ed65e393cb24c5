import { boundingRect, MIRROR_X, MIRROR_Y, PinDirection, QUARTER_TURN } from '@cellwright/model';
import type { Master, MasterPin, Shape } from '@cellwright/model';
import { shifted } from '../polygons.js';
import type { LefDefScanner } from '../scanner.js';
import type { GeometryReader } from './geometry.js';

/** LEF names the axis to flip about, and the model the coordinate that is negated. */
const SYMMETRY = { X: MIRROR_Y, Y: MIRROR_X, R90: QUARTER_TURN };

const KINDS: Readonly<Record<string, Master['kind']>> = {
  BLOCK: 'block',
  RING: 'block',
  PAD: 'pad',
  COVER: 'cover',
  ENDCAP: 'tap',
  'ENDCAP TOPLEFT': 'pad',
  'ENDCAP TOPRIGHT': 'pad',
  'ENDCAP BOTTOMLEFT': 'pad',
  'ENDCAP BOTTOMRIGHT': 'pad',
  'CORE WELLTAP': 'tap',
  'CORE SPACER': 'filler',
  'CORE FEEDTHRU': 'feedthrough',
};

const USES = ['signal', 'power', 'ground', 'clock', 'analog', 'scan', 'reset', 'tieoff', 'data'] as const;

/** The other statements of a macro, obsolete ones included. They say nothing about placement. */
const IGNORED = /^(FIXEDMASK|FOREIGN|EEQ|LEQ|PROPERTY|SOURCE|POWER|GENERATOR|GENERATE|CLOCKTYPE|FUNCTION)$/;

type DrawnPin = Omit<MasterPin, 'dx' | 'dy'>;

/** Reads from after `MACRO`, in microns. A macro without SIZE has none. `onUnknown` hears of what LEF does not have. */
export function parseMacro(
  scanner: LefDefScanner,
  geometry: GeometryReader,
  onUnknown: (keyword: string, start: number) => void,
): Master {
  const name = scanner.word('the name of a macro');
  let [width, height, symmetry] = [0, 0, 0];
  let origin = { x: 0, y: 0 };
  let kind: Master['kind'] = 'core';
  let site: string | undefined;
  const drawn: DrawnPin[] = [];
  let obstructions: Shape[] = [];
  while (!scanner.is('END')) {
    if (scanner.accept(';')) continue;
    const { start } = scanner;
    const keyword = scanner.keyword('a statement of the macro, or END');
    if (keyword === 'PIN') drawn.push(parsePin(scanner, geometry));
    else if (keyword === 'OBS') obstructions = obstructions.concat(shapesToEnd(scanner, geometry));
    else if (keyword === 'DENSITY') scanner.skipPast('END');
    else if (keyword === 'TIMING') scanner.skipBlock(keyword);
    else {
      if (keyword === 'SIZE') [width, height] = parseSize(scanner);
      else if (keyword === 'ORIGIN') origin = scanner.lefPoint();
      else if (keyword === 'SITE') site ??= scanner.word('the name of a site');
      else if (keyword === 'CLASS') kind = parseClass(scanner);
      else if (keyword === 'SYMMETRY')
        while (!scanner.is(';')) symmetry |= SYMMETRY[scanner.oneOf(['X', 'Y', 'R90'] as const)];
      else if (!IGNORED.test(keyword)) onUnknown(keyword, start);
      if (['ORIGIN', 'CLASS'].includes(keyword)) scanner.expect(';');
      else scanner.skipPast(';');
    }
  }
  scanner.endOf(name);

  const fromCorner = (shapes: readonly Shape[]): Shape[] =>
    shapes.map((shape) => shifted(shape, origin.x, origin.y));
  const pins = drawn.map((pin): MasterPin => {
    const shapes = fromCorner(pin.shapes);
    const box = shapes.length > 0 ? boundingRect(shapes) : { x0: 0, y0: 0, x1: width, y1: height };
    return { ...pin, shapes, dx: (box.x0 + box.x1 - width) / 2, dy: (box.y0 + box.y1 - height) / 2 };
  });
  const powerAtBottom = hasPowerAtBottom(pins);
  return {
    name,
    kind,
    width,
    height,
    symmetry,
    site,
    ...((origin.x !== 0 || origin.y !== 0) && { origin }),
    powerAtBottom,
    pins,
    obstructions: fromCorner(obstructions),
  };
}

export function parseSize(scanner: LefDefScanner): [width: number, height: number] {
  const width = scanner.number('a width', 0);
  scanner.expect('BY');
  const height = scanner.number('a height', 0);
  if (!scanner.is(';')) throw scanner.expected('";"');
  return [width, height];
}

export function parseDirection(scanner: LefDefScanner): PinDirection {
  const direction = scanner.oneOf(['INPUT', 'OUTPUT', 'INOUT', 'FEEDTHRU']);
  if (direction === 'INPUT') return PinDirection.Input;
  return direction === 'OUTPUT' ? PinDirection.Output : PinDirection.Inout;
}

function parseClass(scanner: LefDefScanner): Master['kind'] {
  const main = scanner.oneOf(['CORE', 'BLOCK', 'PAD', 'COVER', 'RING', 'ENDCAP']);
  return KINDS[scanner.is(';') ? main : `${main} ${scanner.keyword()}`] ?? KINDS[main] ?? 'core';
}

function parsePin(scanner: LefDefScanner, geometry: GeometryReader): DrawnPin {
  const written = scanner.peek();
  const name = scanner.name('the name of a pin');
  let direction: PinDirection = PinDirection.Unknown;
  let use: MasterPin['use'] = 'signal';
  let shapes: Shape[] = [];
  const areas: { gateArea?: number; diffusionArea?: number } = {};
  while (!scanner.is('END')) {
    if (scanner.accept(';')) continue;
    const keyword = scanner.keyword('a statement of the pin, or END');
    if (keyword === 'PORT') {
      shapes = shapes.concat(shapesToEnd(scanner, geometry));
      continue;
    }
    if (keyword === 'DIRECTION') {
      if (scanner.is('FEEDTHRU')) use = 'feedthrough';
      direction = parseDirection(scanner);
    } else if (keyword === 'USE') {
      const stated = scanner.oneOf(USES);
      if (stated === 'power' || stated === 'ground' || stated === 'clock') use = stated;
    } else if (keyword === 'ANTENNAGATEAREA' || keyword === 'ANTENNADIFFAREA') {
      // A macro may state one for each layer, and the highest layer's takes in the others.
      const key = keyword === 'ANTENNAGATEAREA' ? 'gateArea' : 'diffusionArea';
      areas[key] = Math.max(areas[key] ?? 0, scanner.number('an area'));
    }
    scanner.skipPast(';');
  }
  scanner.endOf(written);
  return { name, direction, use, shapes, ...areas };
}

function shapesToEnd(scanner: LefDefScanner, geometry: GeometryReader): Shape[] {
  const shapes = geometry.shapes();
  scanner.expect('END');
  return shapes;
}

/** The bottom rail is the widest shape of a supply that touches the bottom edge. */
function hasPowerAtBottom(pins: readonly MasterPin[]): boolean | undefined {
  const widest = (use: MasterPin['use']): number =>
    pins
      .flatMap((pin) => (pin.use === use ? pin.shapes : []))
      .reduce((most, { x0, y0, x1, y1 }) => (y0 <= 0 && y1 >= 0 ? Math.max(most, x1 - x0) : most), 0);
  const [power, ground] = [widest('power'), widest('ground')];
  return power === ground ? undefined : power > ground;
}
