import { CellwrightError, definePlugin, z } from '@cellwright/kernel';
import { CellKind, isPlaced, ROUTES } from '@cellwright/model';
import type { Design, Layout } from '@cellwright/model';
import { formatBookshelf, quote } from '@cellwright/text';

export const writeDesign = definePlugin({
  id: 'bookshelf/write',
  kind: 'writer',
  summary: 'Writes the whole design, with every edit of its netlist, as a set of Bookshelf files.',
  reference: 'The GSRC Bookshelf placement formats, with the terminal_NI nodes of the ISPD 2011 contest.',
  requires: ['rows'],
  holdsNetlist: true,
  options: z.object({
    name: z
      .string()
      .regex(/^[\w.-]+$/)
      .default('layout')
      .meta({ description: 'The name of the files, without their extensions.' }),
  }),
  run({ design, state, options, emit }) {
    requireUniqueNames(design);
    const lost = lossesOf({ design, ...state });
    if (lost.length > 0) {
      const message = `Bookshelf has no place for ${lost.join(', ')}, so ${options.name}.aux lacks them.`;
      emit({ type: 'warning', message });
    }
    return { files: formatBookshelf(options.name, design, state.placement, { alwaysWeights: true }) };
  },
});

/** Elsewhere a port and a cell may share a name, and here both are nodes. */
function requireUniqueNames({ cells }: Design): void {
  const seen = new Set<string>();
  const twice = cells.names.find((name) => seen.size === seen.add(name).size);
  if (twice === undefined) return;
  throw new CellwrightError({
    code: 'unwritable-name',
    message: `Two cells or ports are named ${quote(twice)}, and Bookshelf files could not tell them apart.`,
    remedy: 'Rename one of the two.',
  });
}

function lossesOf({ design, placement, artifacts }: Layout): string[] {
  const { cells, nets } = design;
  const nodes = new Set(cells.names);
  const has = {
    masters: design.library.masters.length > 0,
    'the ways up of rows': design.rows.some(({ orientation }) => orientation !== undefined),
    'macros that need not be on rows': !design.rules.macrosOnRows && cells.kind.includes(CellKind.Macro),
    blockages: design.blockages.length > 0,
    regions: design.regions.length > 0,
    halos: design.halos.size > 0,
    padding: cells.padding.some(Boolean),
    'the shapes of soft or rectilinear blocks': Boolean(design.shapes?.size),
    wires: Boolean(design.special ?? design.fixedWiring ?? ROUTES.of({ artifacts })),
    'the weights of nets that are named as nodes are': nets.names.some(
      (name, net) => nets.weight[net] !== 1 && nodes.has(name),
    ),
    'cells without a position (they are at 0 0)': cells.names.some((_, cell) => !isPlaced(placement, cell)),
  };
  return Object.entries(has).flatMap(([what, isThere]) => (isThere ? what : []));
}
