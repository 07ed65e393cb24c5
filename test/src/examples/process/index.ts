// A small process that no fab runs, with the files that a real one has.
import { boxShape, centreOf, labelShape } from '@cellwright/model';
import type { MaskShape, Rect } from '@cellwright/model';
import { formatGdsii } from '@cellwright/plugin-gdsii';
import { CELL_HEIGHT, DEMO_CELLS, pinsOf, PITCH } from './cells.js';
import type { DemoCell } from './cells.js';
import { cellLef, METALS, technologyLef } from './lef.js';
import { liberty } from './liberty.js';

/** Not the LEF's thousand, so that merging has to convert. */
const GDS_SCALE = 200;
const GDS_LAYERS = { well: [1, 0], active: [2, 0], poly: [3, 0], m1: [11, 0], text: [11, 5] } as const;

/** It looks like a cell, with a well, two strips of active area and a gate under each input, but it is no circuit. */
function drawing(cell: DemoCell): MaskShape[] {
  const width = cell.width * PITCH;
  const box = (layer: string, { x0, y0, x1, y1 }: Rect): MaskShape => {
    const [left, bottom, right, top] = [x0, y0, x1, y1].map((microns) => Math.round(microns * GDS_SCALE));
    return boxShape(layer, { x0: left, y0: bottom, x1: right, y1: top });
  };
  const strips = cell.name.startsWith('FILL') ? [] : [0.7, 3.1];
  return [
    box('well', { x0: 0, y0: CELL_HEIGHT / 2, x1: width, y1: CELL_HEIGHT }),
    ...strips.map((y0) => box('active', { x0: 0.1, y0, x1: width - 0.1, y1: y0 + 1.2 })),
    ...pinsOf(cell).flatMap((pin) => {
      const { x, y } = centreOf(pin);
      return [
        box('m1', pin),
        labelShape('text', pin.name, { x: Math.round(x * GDS_SCALE), y: Math.round(y * GDS_SCALE) }),
        ...(pin.role === 'input' ? [box('poly', { ...pin, y0: 0.5, y1: 4.5 })] : []),
      ];
    }),
  ];
}

function settings(): string {
  const levels = Array.from({ length: METALS }, (_, index) => index + 1);
  const layers = levels.flatMap((level) => [
    `    m${level}: { drawing: [${10 + level}, 0], pin: [${10 + level}, 2], label: [${10 + level}, 5] }`,
    ...(level < METALS ? [`    v${level}: { drawing: [${20 + level}, 0] }`] : []),
  ]);
  return `version: 1
name: demo
files: [demo.tlef, demo.lef, demo.lib, demo.gds]
pins: { horizontal: m3, vertical: m2 }
routing: { bottom: m2, top: m${METALS} }
cells:
  tap: TAP
  endCap: FILL1
  tieHigh: TIEHI
  tieLow: TIELO
  diode: DIODE
  fillers: [FILL1, FILL2]
  decaps: [DECAP]
  clockBuffers: [BUF2, BUF4, BUF8]
  holdBuffers: [BUF1]
tapDistance: 30
macroHalo: 2
wires:
  estimate: { resistance: 0.5, capacitance: 0.15 }
power:
  power: VDD
  ground: VSS
  straps:
    - { layer: m4, width: 1, pitch: 60, cuts: 2 }
    - { layer: m5, width: 2, pitch: 60 }
rules:
  m2: { minHoleArea: 0.2 }
gds:
  boundary: [100, 0]
  layers:
${layers.join('\n')}
`;
}

/** By file name. `demo.yaml` is what `--pdk` takes. */
export function demoProcess(): Record<string, string | Uint8Array> {
  const symbols = DEMO_CELLS.map((cell) => ({ name: cell.name, shapes: drawing(cell), calls: [] }));
  const layout = { scale: GDS_SCALE, layers: Object.keys(GDS_LAYERS), symbols };
  return {
    'demo.yaml': settings(),
    'demo.tlef': technologyLef(),
    'demo.lef': cellLef(),
    'demo.lib': liberty(),
    'demo.gds': formatGdsii(layout, new Map(Object.entries(GDS_LAYERS))),
  };
}
