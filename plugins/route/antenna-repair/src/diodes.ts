import { CellwrightError } from '@cellwright/kernel';
import {
  cellRect,
  cellsWhere,
  clamp,
  freeSegments,
  isPlaced,
  obstacleRects,
  PinDirection,
  pinX,
  pinY,
} from '@cellwright/model';
import type { Library, Master, MetalFault, NetlistEditor, PlacedDesign, Segment } from '@cellwright/model';

function signalPins({ pins }: Master): Master['pins'] {
  return pins.filter(({ use }) => use !== 'power' && use !== 'ground');
}

/** The named master, or else the narrowest whose only pin is an input that leads to diffusion and to no gate. */
export function diodeOf({ masters }: Library, name: string | undefined): Master | undefined {
  const hasOnePin = (master: Master): boolean => signalPins(master).length === 1;
  if (name === undefined) {
    const drains = ({ gateArea, diffusionArea, direction }: Master['pins'][number]): boolean =>
      !gateArea && Boolean(diffusionArea) && direction !== PinDirection.Output;
    return masters
      .filter((master) => hasOnePin(master) && drains(signalPins(master)[0]))
      .sort((a, b) => a.width - b.width)[0];
  }
  const master = masters.find((candidate) => candidate.name === name);
  if (master && hasOnePin(master)) return master;
  throw new CellwrightError({
    code: 'bad-diode',
    message: master
      ? `The cell "${name}" is no diode: it does not have exactly one signal pin.`
      : `The library has no diode "${name}".`,
    remedy: 'Name an antenna cell of the library, in the option diode or in the process.',
  });
}

/** Puts a diode on the free sites nearest to a gate of each antenna. Returns how many found room. */
export function addDiodes(
  placed: PlacedDesign,
  editor: NetlistEditor,
  diode: Master,
  antennas: readonly MetalFault[],
  reach: number,
): number {
  const { design, placement } = placed;
  const solid = cellsWhere(design, (cell) => design.cells.solid[cell] > 0 && isPlaced(placement, cell));
  const bodies = Array.from(solid, (cell) => cellRect(design, placement, cell));
  const holds = ({ x0, x1, row, fence }: Segment): boolean =>
    fence < 0 && x1 - x0 >= diode.width && row.height === diode.height;
  const free = freeSegments(design, obstacleRects(design, placement).concat(bodies)).filter(holds);

  const served = new Set<number>();
  let count = 0;
  for (const { antenna, nets } of antennas) {
    if (!antenna || antenna.pins.some((pin) => served.has(pin))) continue;
    let best = { distance: reach, at: -1, x: 0 };
    for (const pin of antenna.pins) {
      const x = pinX(design, placement, pin);
      const y = pinY(design, placement, pin);
      for (const [at, segment] of free.entries()) {
        const rise = Math.abs((segment.y0 + segment.y1) / 2 - y);
        if (rise >= best.distance || !holds(segment)) continue;
        const site = siteNear(
          segment,
          x - diode.width / 2,
          diode.width,
          design.rules.forbidOneSiteGaps ?? false,
        );
        const distance = rise + Math.abs(site + diode.width / 2 - x);
        if (distance < best.distance) best = { distance, at, x: site };
      }
    }
    if (best.at < 0) continue;
    const segment = free[best.at];
    free.splice(best.at, 1, { ...segment, x1: best.x }, { ...segment, x0: best.x + diode.width });
    const at = { x: best.x, y: segment.y0, orientation: segment.row.orientation ?? 0 };
    editor.connect(
      editor.addInstance(editor.freshName('diode'), diode.name, at),
      signalPins(diode)[0].name,
      nets[0],
    );
    for (const pin of antenna.pins) served.add(pin);
    count++;
  }
  return count;
}

/** The site of the segment nearest to `x`, or NaN if each would leave a gap of one site where that is forbidden. */
function siteNear(
  { x0, x1, row: { siteWidth } }: Segment,
  x: number,
  width: number,
  forbidOneSite: boolean,
): number {
  const spare = Math.floor((x1 - x0 - width) / siteWidth);
  const site = clamp(Math.round((x - x0) / siteWidth), 0, spare);
  const allowed = [site, site - 1, site + 1].find(
    (at) => at >= 0 && at <= spare && !(forbidOneSite && (at === 1 || at === spare - 1)),
  );
  return x0 + (allowed ?? NaN) * siteWidth;
}
