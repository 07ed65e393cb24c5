import { z } from '@cellwright/kernel';
import type { Process } from '@cellwright/model';

/** A process as its file describes it: the settings, and where its own files are. */
export interface ProcessFile extends Process {
  /** Completes "Get it from ...". */
  readonly source?: string;
  /** Where under the root the files may lie, besides the root itself. */
  readonly folders: readonly string[];
  /** Each is one file, by the paths that it has in different distributions. */
  readonly files: readonly (readonly string[])[];
}

const name = z.string().min(1);
const names = z.array(name);
const length = z.number().positive();
const amount = z.number().min(0);
const gdsNumber = z.int().min(0).max(32_767);
const gdsLayer = z.tuple([gdsNumber, gdsNumber]);
const track = z.strictObject({ offset: amount, pitch: length });

const cells = z.strictObject({
  tap: name.describe('Ties the wells to the supplies.'),
  endCap: name.describe('For both ends of every row.'),
  tieHigh: name,
  tieLow: name,
  diode: name.describe('Drains an antenna.'),
  fillers: names,
  decaps: names,
  buffers: names,
  clockBuffers: names,
  holdBuffers: names,
  dontUse: names.describe('Patterns with *, for cells that no stage may add.'),
});

const layerFigures = z.strictObject({
  resistance: amount.describe('Ohms per micron, or on a cut layer ohms per via.'),
  capacitance: amount.describe('Femtofarads per micron, from a lone wire to ground.'),
  coupling: amount.describe('Femtofarads per micron, to one neighbour at the least spacing.'),
});

const wires = z.strictObject({
  layers: z.record(name, layerFigures.partial()),
  estimate: z
    .strictObject({ resistance: amount, capacitance: amount })
    .describe('Ohms and femtofarads per micron of a wire that is not routed yet.'),
});

export const strapPattern = z.strictObject({
  layer: name,
  width: length,
  pitch: length.describe('From one strap to the next of the same supply.'),
  offset: amount.optional().describe('From the edge of the core to the first strap.'),
  cuts: z.int().min(1).optional().describe('The most cuts side by side in the vias under a strap.'),
});

const settings = z.strictObject({
  source: name.describe("Where to get the process's files, for the message when one is missing."),
  site: name.describe('The site of the rows.'),
  margin: z.tuple([amount, amount]).describe('From the core to the edge of the die, along x and y.'),
  tracks: z.record(name, z.strictObject({ x: track, y: track }).partial()),
  pins: z.strictObject({ horizontal: name, vertical: name }).partial().describe('The layers of ports.'),
  routing: z
    .strictObject({
      bottom: name,
      top: name,
      planned: name.describe('The highest layer that placement counts on.'),
    })
    .partial()
    .describe('The layers for wires.'),
  rules: z
    .record(name, z.strictObject({ minHoleArea: length.describe('In square microns.') }).partial())
    .describe("By layer, the foundry's rules that its LEF leaves out."),
  cells: cells.partial(),
  tapDistance: length.describe('The furthest that a well may be from a tap, along its row.'),
  macroHalo: amount.describe('The room round a macro that has no rows.'),
  wires: wires.partial(),
  power: z.strictObject({
    power: name,
    ground: name,
    straps: z.array(strapPattern).min(1),
    macroStraps: z
      .array(strapPattern)
      .optional()
      .describe('Laid above those, and only for a macro whose supply pins lie under none of them.'),
  }),
  gds: z.strictObject({
    layers: z.record(
      name,
      z.strictObject({ drawing: gdsLayer, pin: gdsLayer.optional(), label: gdsLayer.optional() }),
    ),
    boundary: gdsLayer.optional(),
  }),
});

export const processSchema: z.ZodType<ProcessFile> = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(1).default(1),
    name,
    folders: names.default([]).describe('Where under --pdk-root the files may lie, besides the root itself.'),
    files: z
      .array(z.union([name.transform((path) => [path]), names.min(1)]))
      .default([])
      .describe('The LEF, Liberty and GDSII files. A list gives other names for one file.'),
    ...settings.partial().shape,
  })
  .describe('A process for Cellwright. Lengths are in microns.');
