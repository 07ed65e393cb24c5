import { cellRect, isPlaced, masterPinOf, NetUse, PinDirection, pinX, pinY } from '@cellwright/model';
import type { Design, Overlay, PlacedDesign, Wiring } from '@cellwright/model';

export const CLOCK_TREE = 'Clock tree';
/** The levels above the leaves share at most so many colours. */
const BANDS = 3;

function pinsOf({ nets: { pinStart } }: Design, net: number): number[] {
  return Array.from({ length: pinStart[net + 1] - pinStart[net] }, (_, at) => pinStart[net] + at);
}

function driverOf(design: Design, net: number): number | undefined {
  return pinsOf(design, net).find((pin) => design.pins.direction[pin] === PinDirection.Output);
}

/** The nets that come into the cell which drives this one. */
function netsBefore(design: Design, net: number): number[] {
  const { cells, pins } = design;
  const driver = driverOf(design, net);
  if (driver === undefined) return [];
  const cell = pins.cell[driver];
  const own = cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1]);
  return [...own].filter((pin) => pins.direction[pin] === PinDirection.Input).map((pin) => pins.net[pin]);
}

/** Those that are marked as clocks or reach a clock pin, and those that lead to them through buffers. */
function clockNets(design: Design): Set<number> {
  const { nets, pins } = design;
  const found = new Set<number>();
  nets.use?.forEach((use, net) => use === NetUse.Clock && found.add(net));
  for (let pin = 0; pin < pins.count && design.library.masters.length > 0; pin++)
    if (masterPinOf(design, pin)?.use === 'clock') found.add(pins.net[pin]);
  for (const net of found) {
    const before = netsBefore(design, net);
    if (before.length === 1) found.add(before[0]);
  }
  return found;
}

/** An editor asks again after every move. */
const known = new WeakMap<Design, Map<number, number>>();

/** By clock net, how many cells lie between it and its source. A ring is cut where it closes. */
function levelsOf(design: Design): Map<number, number> {
  const clocks = clockNets(design);
  const levels = new Map<number, number>();
  for (const net of clocks) {
    const chain = new Set<number>();
    let at: number | undefined = net;
    while (at !== undefined && !levels.has(at) && !chain.has(at)) {
      chain.add(at);
      at = netsBefore(design, at).find((before) => clocks.has(before));
    }
    let level = levels.get(at ?? -1) ?? -1;
    for (const member of [...chain].reverse()) levels.set(member, ++level);
  }
  return levels;
}

/** The clock nets by level, leaves first: their wires, or before routing straight lines, and their drivers' edges. */
export function clockTree({ design, placement }: PlacedDesign, routes?: Wiring): Overlay | undefined {
  const levels = known.get(design) ?? levelsOf(design);
  known.set(design, levels);
  if (levels.size === 0) return undefined;
  const trunks = new Set(
    [...levels.keys()].flatMap((net) => netsBefore(design, net)).filter((net) => levels.has(net)),
  );
  const depth = [...trunks].reduce((most, net) => Math.max(most, 1 + (levels.get(net) ?? 0)), 0);
  const step = Math.ceil(depth / BANDS);
  const layers = Array.from({ length: BANDS + 1 }, () => ({ lines: [] as number[], nets: 0 }));
  const layerOf = (net: number): (typeof layers)[number] =>
    layers[trunks.has(net) ? Math.floor((levels.get(net) ?? 0) / step) : BANDS];
  const routed = new Set<number>();
  for (const { segments } of [routes, design.fixedWiring].flatMap((wiring) => wiring ?? [])) {
    segments.net.forEach((net, at) => {
      if (!levels.has(net)) return;
      routed.add(net);
      layerOf(net).lines.push(segments.x0[at], segments.y0[at], segments.x1[at], segments.y1[at]);
    });
  }
  const placeOf = (pin: number): number[] => [pinX(design, placement, pin), pinY(design, placement, pin)];
  for (const net of levels.keys()) {
    const { lines } = layerOf(net);
    layerOf(net).nets++;
    const pins = pinsOf(design, net).filter((pin) => isPlaced(placement, design.pins.cell[pin]));
    const driver = driverOf(design, net) ?? pins[0];
    if (!pins.includes(driver)) continue;
    const { x0, y0, x1, y1 } = cellRect(design, placement, design.pins.cell[driver]);
    lines.push(x0, y0, x1, y0, x1, y0, x1, y1, x1, y1, x0, y1, x0, y1, x0, y0);
    if (!routed.has(net)) for (const pin of pins) lines.push(...placeOf(driver), ...placeOf(pin));
  }
  const named = layers.map(({ lines, nets }, band) => {
    const first = band * step + 1;
    const last = Math.min(depth, first + step - 1);
    const name = band === BANDS ? 'Leaves' : first === last ? `Level ${first}` : `Levels ${first} to ${last}`;
    return { label: `${name}, ${nets} ${nets === 1 ? 'net' : 'nets'}`, lines: Float64Array.from(lines) };
  });
  const shown = named.filter(({ lines }) => lines.length > 0).reverse();
  return shown.length > 0 ? { kind: 'overlay', title: CLOCK_TREE, layers: shown } : undefined;
}
