// A small process and random placed designs on it, for the tests of the routers. Lengths are in nanometres.
import { Random } from '@cellwright/kernel';
import {
  DesignBuilder,
  instanceSpec,
  NetUse,
  Orientation,
  PinDirection,
  portSpec,
  WiringBuilder,
} from '@cellwright/model';
import type {
  Layer,
  Library,
  Master,
  MasterPin,
  PlacedDesign,
  Port,
  Shape,
  ViaDefinition,
} from '@cellwright/model';

export const [M1, M2, M3, M4] = [0, 2, 4, 6];
const SITE = 400;
const ROW = 3200;
const MARGIN = 2000;

const box = (layer: string, x0: number, y0: number, x1: number, y1: number): Shape => ({
  layer,
  x0,
  y0,
  x1,
  y1,
});

function layers(antennaRatio?: number): Layer[] {
  const metal = (level: number, pitch: number): Layer => ({
    name: `m${level}`,
    kind: 'routing',
    direction: level % 2 ? 'horizontal' : 'vertical',
    pitch,
    width: 140,
    spacing: 140,
    minArea: 70_000,
    thickness: 300,
    minStep: { length: 40, maxEdges: 2 },
    lineEnds: [{ spacing: 180, width: 170, within: 50 }],
    spacingTable: { widths: [0, 300], runLengths: [0], spacings: [[140], [240]] },
    antennas: antennaRatio
      ? [
          {
            measure: 'side-area',
            cumulative: false,
            limits: [
              [0, antennaRatio],
              [1000, 100 * antennaRatio],
            ],
          },
        ]
      : [],
  });
  const cut = (level: number): Layer => ({ name: `v${level}`, kind: 'cut', width: 120, spacing: 160 });
  return [metal(1, 400), cut(1), metal(2, 400), cut(2), metal(3, 400), cut(3), metal(4, 560)];
}

function via(level: number, turned = false): ViaDefinition {
  const pad = (of: number, wide: boolean) =>
    wide ? box(`m${of}`, -120, -80, 120, 80) : box(`m${of}`, -80, -120, 80, 120);
  const shapes = [
    pad(level, (level % 2 === 1) !== turned),
    box(`v${level}`, -60, -60, 60, 60),
    pad(level + 1, level % 2 === 0),
  ];
  const below = 2 * level - 2;
  return {
    name: `via${level}${turned ? 't' : ''}`,
    below,
    cut: below + 1,
    above: below + 2,
    shapes,
    isDefault: true,
  };
}

function master(
  name: string,
  sites: number,
  signals: [name: string, ...shapes: Shape[]][],
  obstructions: Shape[] = [],
): Master {
  const width = sites * SITE;
  const pin = (pinName: string, shapes: Shape[], more: Partial<MasterPin>): MasterPin => ({
    name: pinName,
    direction: PinDirection.Input,
    use: 'signal',
    dx: shapes[0].x0 - width / 2,
    dy: shapes[0].y0 - ROW / 2,
    shapes,
    ...more,
  });
  const kinds: Record<string, Partial<MasterPin>> = {
    Y: { direction: PinDirection.Output, diffusionArea: 200_000 },
    DRAIN: { diffusionArea: 200_000 },
  };
  const pins = [
    ...signals.map(([pinName, ...shapes]) => pin(pinName, shapes, kinds[pinName] ?? { gateArea: 100_000 })),
    pin('VSS', [box('m1', 0, -140, width, 140)], { use: 'ground' }),
    pin('VDD', [box('m1', 0, ROW - 140, width, ROW + 140)], { use: 'power' }),
  ];
  return { name, kind: 'core', width, height: ROW, symmetry: 3, site: 'site', pins, obstructions };
}

/** Its pins are on the tracks, off them, too small for a via's pad, bent, and on the second metal. */
const MASTERS = [
  master('inv', 3, [
    ['A', box('m1', 120, 800, 280, 2000)],
    ['Y', box('m1', 750, 500, 930, 2600)],
  ]),
  master('nand', 4, [
    ['A', box('m1', 150, 1330, 310, 1490)],
    ['B', box('m1', 610, 700, 890, 1900)],
    ['Y', box('m1', 1300, 500, 1460, 2500), box('m1', 500, 2340, 1460, 2500)],
  ]),
  master(
    'flop',
    8,
    [
      ['A', box('m1', 200, 900, 700, 1070)],
      ['B', box('m2', 1130, 1100, 1270, 2100)],
      ['Y', box('m1', 2800, 600, 3000, 2400)],
    ],
    [box('m1', 1000, 500, 2400, 2700), box('m2', 1930, 600, 2070, 2500)],
  ),
  master('diode', 2, [['DRAIN', box('m1', 300, 700, 500, 2400)]]),
];

export interface ChipOptions {
  readonly seed?: number;
  readonly rows?: number;
  readonly sites?: number;
  /** The chance that a free site starts a cell. */
  readonly fill?: number;
  /** How many of the cells before it a cell's inputs may come from. */
  readonly locality?: number;
  readonly antennaRatio?: number;
}

/** Rows of random gates, with ports round them and a power strap over them. */
export function madeUpChip({
  seed = 1,
  rows = 4,
  sites = 40,
  fill = 0.4,
  locality = 12,
  antennaRatio,
}: ChipOptions = {}): PlacedDesign {
  const random = new Random(seed);
  const wide = new Map([M2, M3, M4].map((layer) => [layer, { width: 280, spacing: 280 }]));
  const library: Library = {
    masters: MASTERS,
    layers: layers(antennaRatio),
    sites: [{ name: 'site', width: SITE, height: ROW }],
    manufacturingGrid: 10,
    vias: [via(1), via(1, true), via(2), via(3)],
    nonDefaultRules: [{ name: 'wide', layers: wide, vias: [] }],
  };
  const die = { x0: 0, y0: 0, x1: sites * SITE + 2 * MARGIN, y1: rows * ROW + 2 * MARGIN };
  const rowList = Array.from({ length: rows }, (_, row) => ({
    x: MARGIN,
    y: MARGIN + row * ROW,
    height: ROW,
    siteWidth: SITE,
    sites,
    orientation: row % 2 ? Orientation.FS : Orientation.N,
  }));

  const builder = new DesignBuilder();
  const ports = new Map<number, Port>();
  const nets: { cell: number; masterPin?: number }[][] = [];
  for (let port = 0; port < rows; port++) {
    const cell = builder.addCell(portSpec(`in${port}`, 200, MARGIN + port * ROW + 10 * random.int(200)));
    ports.set(cell, {
      direction: PinDirection.Input,
      shapes: [box(port % 2 ? 'm3' : 'm2', -200, -100, 200, 100)],
    });
    nets.push([{ cell }]);
  }
  for (const { x, y, orientation } of rowList) {
    for (let site = 0; site < sites; site++) {
      const index = random.int(3);
      const { width, pins } = MASTERS[index];
      if (random.next() > fill || site + width / SITE > sites) continue;
      const at = { x: x + site * SITE, y, orientation: orientation | random.int(2) };
      const cell = builder.addCell(instanceSpec(library, index, `u${nets.length}`, at));
      const output = pins.findIndex(({ name }) => name === 'Y');
      for (let masterPin = 0; masterPin < output; masterPin++)
        nets[nets.length - 1 - random.int(Math.min(locality, nets.length))].push({ cell, masterPin });
      nets.push([{ cell, masterPin: output }]);
      site += width / SITE - 1;
    }
  }
  for (const [net, pins] of nets.entries()) {
    builder.addNet(`n${net}`);
    for (const pin of pins) builder.addPin(pin);
  }

  const strap = new WiringBuilder();
  strap.addSegment({
    net: 0,
    layer: M4,
    x0: die.x1 / 2,
    y0: MARGIN,
    x1: die.x1 / 2,
    y1: die.y1 - MARGIN,
    width: 800,
  });
  const special = {
    nets: [{ name: 'VDD', use: NetUse.Power, pins: [{ cell: '*', pin: 'VDD' }] }],
    wiring: strap.build(),
  };
  return builder.build({
    name: `chip ${seed}`,
    units: { name: 'microns', scale: 1000 },
    die,
    rows: rowList,
    library,
    ports,
    special,
  });
}
