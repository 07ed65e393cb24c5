import { definePlugin, z } from '@cellwright/kernel';
import type { ReaderContext, ReaderResult } from '@cellwright/kernel';
import { orientedX, orientedY, placedHeight, placedWidth } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { formatPl, NameTable, parsePl, quote, readSource } from '@cellwright/text';
import { makeCore } from './core.js';
import { layersOf } from './library.js';
import type { Module } from './modules.js';
import { buildNetlist } from './netlist.js';
import type { Netlist } from './netlist.js';
import { parseModules } from './parse.js';
import { placeRing } from './ring.js';

const options = z.object({
  rows: z.int().min(1).max(100_000).optional().meta({
    description: 'How many rows to make. Without it, as many as make the core square.',
    unit: 'rows',
  }),
  spacing: z.number().min(0).max(100).optional().meta({
    description: 'The channel between two rows. Without it, 1; or 0 in a design that also has blocks.',
    unit: 'row heights',
  }),
  whitespace: z.number().min(0).max(100).default(0.05).meta({
    description: 'How much longer the rows are than the cells.',
    unit: 'share of the cells',
  }),
  rowLength: z.number().positive().max(1e12).optional().meta({
    description: 'The length of a row, in place of what the white space gives.',
    unit: 'input units',
  }),
  pinOffsets: z.boolean().default(true).meta({
    description: "Measure wires from each pin's terminals. If false, from the centres of the cells.",
  }),
});

export default definePlugin({
  id: 'yal',
  kind: 'reader',
  summary: 'Reads MCNC YAL netlists, makes rows and a pad ring, and writes the result as placement.pl.',
  reference: 'B. Preas and K. Roberts, YAL, the language of the MCNC layout benchmarks (1987).',
  extensions: ['.yal'],
  presetFor,
  options,
  read,
  write: ({ design, state }) => [{ name: 'placement.pl', content: formatPl(design, state.placement) }],
  readPlacement: async ({ design, paths, emit }) =>
    parsePl(await readSource(paths[0]), new NameTable(design.cells.names), emit).placement,
});

/** A design of general cells alone has no rows, and wants a floorplanner. */
async function presetFor(paths: readonly string[]): Promise<string | undefined> {
  const texts = await Promise.all(
    paths.map(async (path) => (await readSource(path)).bytes.toString('latin1')),
  );
  const has = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  return has(/\bTYPE\s+GENERAL\s*;/i) && !has(/\bTYPE\s+STANDARD\s*;/i) ? 'floorplan' : undefined;
}

async function read(context: ReaderContext<z.output<typeof options>>): Promise<ReaderResult> {
  const { options, emit } = context;
  let modules: Module[] = [];
  for (const path of context.paths) {
    modules = modules.concat(parseModules(await readSource(path), emit));
    await context.proceed();
  }
  const netlist = buildNetlist(modules, options.pinOffsets, emit);
  const { chip, masters, pads } = netlist;
  const library = { masters, layers: layersOf(masters), sites: [] };
  const { design, placement } = netlist.builder.build({ name: chip.name, library });

  const core = makeCore(design, chip, options);
  const row = core.rows.at(0);
  const margin = row ? row.height * Math.max(1, options.spacing ?? 1) : 0;
  const die = placeRing(design, placement, pads, { core, frame: chip.box, margin });
  applyPositions(design, placement, netlist);
  const sites = row ? [{ name: 'core', width: row.siteWidth, height: row.height }] : [];
  const rules = { macrosOnRows: false };
  return { design: { ...design, die, rules, rows: core.rows, library: { ...library, sites } }, placement };
}

/** A PLACEMENT section gives movable cells their start. Pads stay in the ring. */
function applyPositions(design: Design, placement: Placement, { chip, builder, library }: Netlist): void {
  for (const { instance, x, y, orientation, offset } of chip.positions) {
    const cell = builder.findCell(instance);
    if (cell === undefined) {
      const message = `There is no instance ${quote(instance)} to place.`;
      throw chip.source.error(offset, { code: 'unknown-instance', message, remedy: 'Correct the name.' });
    }
    if (design.cells.fixed[cell]) continue;
    const { box } = library[design.cells.master[cell]];
    const [dx, dy] = [(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2];
    placement.orientation[cell] = orientation;
    placement.x[cell] = x + orientedX(orientation, dx, dy) - placedWidth(design, placement, cell) / 2;
    placement.y[cell] = y + orientedY(orientation, dx, dy) - placedHeight(design, placement, cell) / 2;
  }
}
