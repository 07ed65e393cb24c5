import { definePlugin, z } from '@cellwright/kernel';
import {
  boundingRect,
  CellKind,
  coreRect,
  LAYOUT_STYLE,
  layoutStyleOf,
  PinDirection,
  rectArea,
  tracksInUse,
  WIRES,
  wiresOf,
} from '@cellwright/model';
import type { Design, LayoutStyle, Wires } from '@cellwright/model';

export default definePlugin({
  id: 'area',
  kind: 'analyzer',
  summary:
    'Measures a routed layout: its tracks, the area of its block, and that area per transistor in grid squares.',
  reference: 'Kozawa and others, VLSI 配置手法の評価 (An Evaluation of VLSI Placement Methods), section 3.1.',
  requires: [WIRES, LAYOUT_STYLE],
  options: z.object({
    transistors: z.int().min(1).optional().meta({
      description:
        'How many the design has. By default two for each input of a cell, as in static CMOS gates.',
      unit: 'transistors',
    }),
  }),
  metrics: {
    tracks: { unit: 'tracks', better: 'lower', description: 'In the horizontal channels, summed.' },
    'area.block': {
      unit: 'square units',
      better: 'lower',
      description: 'The rows, and the channels along them.',
    },
    'area.chip': { unit: 'square units', better: 'lower', description: 'The die, with its pads.' },
    'area.normalised': { unit: 'grid squares a transistor', better: 'lower', description: 'Of the block.' },
  },

  run({ design, state, options }) {
    const wires = wiresOf(state.artifacts) as Wires;
    const { columnPitch, trackPitch } = layoutStyleOf(state.artifacts) as LayoutStyle;
    const used = tracksInUse(wires);
    const horizontal = [...used.keys()].filter(
      (channel) => wires.channels[channel].direction === 'horizontal',
    );
    const core = coreRect(design);
    const block = rectArea({
      ...boundingRect([core, ...horizontal.map((channel) => wires.channels[channel])]),
      x0: core.x0,
      x1: core.x1,
    });
    const transistors = options.transistors ?? Math.max(1, 2 * inputsOf(design));
    return {
      metrics: {
        tracks: horizontal.reduce((sum, channel) => sum + used[channel], 0),
        'area.block': block / design.units.scale ** 2,
        'area.chip': rectArea(design.die) / design.units.scale ** 2,
        'area.normalised': block / (columnPitch * trackPitch) / transistors,
      },
    };
  },
});

/** The pins of cells that are not outputs. Some libraries call an input bidirectional. */
function inputsOf({ pins, cells }: Design): number {
  return pins.direction.filter(
    (direction, pin) => direction !== PinDirection.Output && cells.kind[pins.cell[pin]] !== CellKind.Port,
  ).length;
}
