import { definePlugin } from '@cellwright/kernel';
import {
  forEachWiringShape,
  isPlaced,
  NetUse,
  PinDirection,
  placedShape,
  plainName,
  rectWithout,
  ROUTES,
} from '@cellwright/model';
import type { Design, Layout, Port, Rect, Shape } from '@cellwright/model';

const DIRECTIONS = {
  [PinDirection.Unknown]: 'INOUT',
  [PinDirection.Input]: 'INPUT',
  [PinDirection.Output]: 'OUTPUT',
  [PinDirection.Inout]: 'INOUT',
};
const USES = {
  [NetUse.Signal]: 'SIGNAL',
  [NetUse.Clock]: 'SIGNAL',
  [NetUse.Power]: 'POWER',
  [NetUse.Ground]: 'GROUND',
};

export default definePlugin({
  id: 'abstract-lef',
  kind: 'writer',
  summary: 'Writes the block as layout.lef: its size, its pins, and the layers that it fills.',
  reference: 'Cadence Design Systems, LEF/DEF 5.8 Language Reference.',
  run: ({ design, state }) => ({
    files: [{ name: 'layout.lef', content: formatMacro({ design, ...state }) }],
  }),
});

function formatMacro(layout: Layout): string {
  const { design, placement } = layout;
  const { die, units } = design;
  const name = plainName(design.name);
  const decimals = 1000 % units.scale === 0 ? 3 : 5;
  const microns = (...lengths: number[]): string[] =>
    lengths.map((length) => (length / units.scale).toFixed(decimals));
  const boxes = (shapes: readonly Shape[], indent: string): string[] =>
    shapes.flatMap(({ layer, x0, y0, x1, y1 }, index) => [
      ...(layer === shapes[index - 1]?.layer ? [] : [`${indent}LAYER ${layer} ;`]),
      `${indent}  RECT ${microns(x0 - die.x0, y0 - die.y0, x1 - die.x0, y1 - die.y0).join(' ')} ;`,
    ]);

  const ports = [...(design.ports ?? [])]
    .filter(([cell]) => isPlaced(placement, cell))
    .map(([cell, port]) => ({
      cell,
      port,
      metal: port.shapes.map((shape) => placedShape(design, placement, cell, shape)),
    }));
  const pins = ports.flatMap(({ cell, port, metal }) => [
    `  PIN ${design.cells.names[cell]}`,
    ...pinProperties(design, cell, port).map((property) => `    ${property} ;`),
    ...metal.flatMap((shape) => ['    PORT', ...boxes([shape], '      '), '    END']),
    `  END ${design.cells.names[cell]}`,
  ]);
  const obstructions = obstructionsOf(
    layout,
    ports.flatMap(({ metal }) => metal),
  );
  return [
    'VERSION 5.8 ;',
    'BUSBITCHARS "[]" ;',
    'DIVIDERCHAR "/" ;',
    `MACRO ${name}`,
    '  CLASS BLOCK ;',
    `  FOREIGN ${name} ${microns(-die.x0 + 0, -die.y0 + 0).join(' ')} ;`,
    `  ORIGIN ${microns(0, 0).join(' ')} ;`,
    `  SIZE ${microns(die.x1 - die.x0, die.y1 - die.y0).join(' BY ')} ;`,
    ...pins,
    ...(obstructions.length > 0 ? ['  OBS', ...boxes(obstructions, '    '), '  END'] : []),
    `END ${name}`,
    'END LIBRARY',
    '',
  ].join('\n');
}

/** The antenna areas are those of everything on the port's net, so that the chip above can check its wires. */
function pinProperties(
  { cells, nets, pins, library, special, units }: Design,
  cell: number,
  port: Port,
): string[] {
  const use = special?.nets.find(({ name }) => name === port.specialNet)?.use ?? NetUse.Signal;
  const areas = { ANTENNAGATEAREA: 0, ANTENNADIFFAREA: 0 };
  for (const own of cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1]))
    for (let pin = nets.pinStart[pins.net[own]]; pin < nets.pinStart[pins.net[own] + 1]; pin++) {
      const masterPin = library.masters[cells.master[pins.cell[pin]]]?.pins[pins.masterPin[pin]];
      areas.ANTENNAGATEAREA += masterPin?.gateArea ?? 0;
      areas.ANTENNADIFFAREA += masterPin?.diffusionArea ?? 0;
    }
  return [
    `DIRECTION ${DIRECTIONS[port.direction]}`,
    `USE ${USES[use]}`,
    ...Object.entries(areas).flatMap(([key, area]) =>
      area > 0 ? `${key} ${(area / units.scale ** 2).toFixed(6)}` : [],
    ),
  ];
}

/** Each routing layer that has any metal is blocked whole, but for the room round the pins. */
function obstructionsOf(layout: Layout, pins: readonly Shape[]): Shape[] {
  const { library, cells, die, special, fixedWiring } = layout.design;
  const used = new Set<string>();
  for (const wiring of [ROUTES.of(layout), fixedWiring, special?.wiring])
    if (wiring) forEachWiringShape(library, wiring, (_, layer) => used.add(library.layers[layer].name));
  for (const master of [...new Set(cells.master)].flatMap((index) => library.masters[index] ?? []))
    for (const { layer } of [...master.obstructions, ...master.pins.flatMap(({ shapes }) => shapes)])
      used.add(layer);
  return library.layers
    .filter(({ name, kind }) => kind === 'routing' && used.has(name))
    .flatMap(({ name, spacing = 0 }) => {
      const room = ({ x0, y0, x1, y1 }: Rect): Rect => ({
        x0: x0 - spacing,
        y0: y0 - spacing,
        x1: x1 + spacing,
        y1: y1 + spacing,
      });
      return rectWithout(die, pins.filter(({ layer }) => layer === name).map(room)).map((rect) => ({
        ...rect,
        layer: name,
      }));
    });
}
