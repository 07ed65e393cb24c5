import { CellwrightError, messageOf, z } from '@cellwright/kernel';
import type { StageContext, StageResult } from '@cellwright/kernel';
import { ORIENTATION_NAMES } from '@cellwright/model';
import type { Orientation } from '@cellwright/model';
import { readSource } from '@cellwright/text';
import type { Options } from './options.js';

const VERSION = 1;

/** JSON has no NaN, so an unplaced cell is at null. */
const coordinates = z.array(z.number().nullable());

const resultSchema = z.strictObject({
  version: z.literal(VERSION).optional(),
  placement: z
    .strictObject({
      x: coordinates,
      y: coordinates,
      orientation: z.array(z.enum(ORIENTATION_NAMES)).optional(),
    })
    .optional(),
  rows: z
    .array(
      z.object({
        x: z.number(),
        y: z.number(),
        height: z.number().positive(),
        siteWidth: z.number().positive(),
        sites: z.int().positive(),
        orientation: z.enum(ORIENTATION_NAMES).optional(),
        site: z.string().optional(),
      }),
    )
    .optional(),
  die: z.strictObject({ x0: z.number(), y0: z.number(), x1: z.number(), y1: z.number() }).optional(),
  artifacts: z.record(z.string(), z.unknown()).optional(),
});

/** The design's columns as lists, its placement, and the artifacts that the stage requires. */
export function designJson({ design, state, options }: StageContext<Options>): string {
  const { name, units, die, cells, nets, pins, blockages, regions } = design;
  const { x, y, orientation } = state.placement;
  const whole = {
    ...{ version: VERSION, name, units, die, cells, nets, pins, blockages, regions },
    rows: design.rows.map((row) => ({ ...row, orientation: ORIENTATION_NAMES[row.orientation ?? -1] })),
    masters: design.library.masters.map((master) => master.name),
    placement: { x, y, orientation: Array.from(orientation, (code) => ORIENTATION_NAMES[code]) },
    artifacts: Object.fromEntries(
      Object.entries(state.artifacts).filter(([key]) => options.requires?.includes(key)),
    ),
  };
  return JSON.stringify(whole, (_, value: unknown) =>
    ArrayBuffer.isView(value) || value instanceof Map || value instanceof Set
      ? Array.from(value as Iterable<unknown>)
      : value,
  );
}

export async function readResultJson(
  file: string,
  { design, state }: StageContext<Options>,
): Promise<StageResult> {
  const { data, error } = resultSchema.safeParse(await parsed(file));
  if (!data) throw invalid(`${error.issues[0].path.join('.') || 'The whole'}: ${error.issues[0].message}.`);
  const { placement, rows, die, artifacts } = data;
  const wrong = Object.entries(placement ?? {}).find(([, list]) => list.length !== design.cells.count);
  if (wrong)
    throw invalid(`placement.${wrong[0]} has ${wrong[1].length} entries, for ${design.cells.count} cells.`);
  const column = (list: readonly (number | null)[]): Float64Array =>
    Float64Array.from(list, (value) => value ?? NaN);
  const newRows = rows
    ?.map(({ orientation, ...row }) => ({ ...row, ...(orientation && { orientation: codeOf(orientation) }) }))
    .sort((a, b) => a.y - b.y || a.x - b.x);
  return {
    artifacts,
    design: (rows ?? die) && { ...design, rows: newRows ?? design.rows, die: die ?? design.die },
    placement: placement && {
      x: column(placement.x),
      y: column(placement.y),
      orientation: placement.orientation
        ? Uint8Array.from(placement.orientation, codeOf)
        : state.placement.orientation,
    },
  };
}

function codeOf(name: (typeof ORIENTATION_NAMES)[number]): Orientation {
  return ORIENTATION_NAMES.indexOf(name) as Orientation;
}

async function parsed(file: string): Promise<unknown> {
  const { bytes } = await readSource(file);
  try {
    return JSON.parse(bytes.toString());
  } catch (error) {
    throw invalid(`${messageOf(error).replace(/\s+/g, ' ')}.`);
  }
}

function invalid(message: string): CellwrightError {
  const remedy =
    'Write { "placement": { "x": [...], "y": [...] } }, with a number for each cell, or null, but never NaN.';
  return new CellwrightError({ code: 'bad-result', message, remedy });
}
