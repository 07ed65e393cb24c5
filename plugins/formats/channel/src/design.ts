import { basename } from 'node:path';
import type { PadSides, Side } from '@cellwright/channels';
import { CellKind, DesignBuilder, PinDirection } from '@cellwright/model';
import type { Master, PlacedDesign, StandardCellStyle } from '@cellwright/model';
import type { ChannelPins } from './parse.js';

/** The file has no geometry, so these are ours. */
const [PITCH, WIDTH] = [10, 4];

export const STYLE: StandardCellStyle = {
  kind: 'standard-cell',
  columnPitch: PITCH,
  trackPitch: PITCH,
  layers: (['horizontal', 'vertical', 'horizontal'] as const).map((direction, at) => {
    return { name: `METAL${at + 1}`, direction, width: WIDTH, spacing: PITCH - WIDTH };
  }),
  cuts: [1, 2].map((number) => ({ name: `VIA${number}`, size: WIDTH, padSize: WIDTH })),
  branchLayer: 1,
  openInputsFeed: false,
};

const SHAPE = { layer: 'METAL2', x0: 0, y0: 0, x1: WIDTH, y1: WIDTH };
const TERMINAL: Master = {
  name: 'terminal',
  kind: 'pad',
  width: WIDTH,
  height: WIDTH,
  symmetry: 0,
  pins: [{ name: 'pin', direction: PinDirection.Inout, use: 'signal', dx: 0, dy: 0, shapes: [SHAPE] }],
  obstructions: [],
};

/** A design without rows, whose one channel lies between pads such as `top1` and `bottom1`. */
export function channelDesign(pins: ChannelPins, path: string): { layout: PlacedDesign; sides: PadSides } {
  const builder = new DesignBuilder();
  const sides = new Map<number, Side>();
  const nets = new Map<number, number[]>();
  const die = { x0: 0, y0: 0, x1: pins.top.length * PITCH, y1: 2 * PITCH };
  pins.top.forEach((_, column) => {
    for (const side of ['bottom', 'top'] as const) {
      const net = pins[side][column];
      if (net === 0) continue;
      const at = { x: (column + 0.5) * PITCH - WIDTH / 2, y: side === 'top' ? die.y1 - WIDTH : 0 };
      const name = `${side}${column + 1}`;
      const cell = builder.addCell({
        name,
        width: WIDTH,
        height: WIDTH,
        master: 0,
        kind: CellKind.Port,
        fixed: true,
        ...at,
      });
      sides.set(cell, side);
      if (!nets.get(net)?.push(cell)) nets.set(net, [cell]);
    }
  });
  for (const [net, cells] of [...nets].sort(([a], [b]) => a - b)) {
    builder.addNet(String(net));
    for (const cell of cells) builder.addPin({ cell, masterPin: 0 });
  }
  const layers = STYLE.layers.map((layer) => ({ ...layer, kind: 'routing' as const, pitch: PITCH }));
  const name = basename(path).replace(/(?<=.)\..*/, '');
  return { layout: builder.build({ name, die, library: { masters: [TERMINAL], layers, sites: [] } }), sides };
}
