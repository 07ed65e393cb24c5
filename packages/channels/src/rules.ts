import { CellwrightError, z } from '@cellwright/kernel';
import { layoutStyleOf, siteWidth } from '@cellwright/model';
import type { Design, Layer, LayoutStyle, RoutingRules, WireLayer } from '@cellwright/model';

const length = (description: string): z.ZodOptional<z.ZodNumber> =>
  z.number().positive().max(1e9).optional().meta({ description, unit: 'reported units' });

/** The options of a layout style that describe its technology. */
export const RULE_OPTIONS = z.object({
  pitch: length(
    'From one column of pins to the next. By default a site, or the whole part of one that parts the pins.',
  ),
  trackPitch: length(
    "From one track to the next. By default the trunk layer's pitch, or else that of the columns.",
  ),
  width: length(
    "The width of a wire on layers whose library gives none. By default the narrowest terminal's.",
  ),
  spacing: length('The least gap between two nets on layers whose library gives none. By default the width.'),
  openInputsFeed: z.boolean().default(false).meta({
    description: 'Let nets cross a row on input pins that are on no net. Only if such pins drive nothing.',
  }),
});
export type RuleOptions = Partial<z.output<typeof RULE_OPTIONS>>;

/** The style that a stage chose, or else standard cells by the library's own rules. */
export function styleFor(design: Design, artifacts: Readonly<Record<string, unknown>>): LayoutStyle {
  return layoutStyleOf(artifacts) ?? { kind: 'standard-cell', ...routingRules(design, {}) };
}

export function routingRules(design: Design, options: RuleOptions): RoutingRules {
  const scaled = (value?: number): number | undefined =>
    value && Math.round(value * design.units.scale * 1e6) / 1e6;
  const { stack, branchLayer } = layerStack(design);
  const given = scaled(options.pitch);
  const natural = given ?? pinPitch(design);
  const usual = scaled(options.width) ?? stack[branchLayer].width ?? natural / 2;
  const layers = stack.map(({ name, direction = 'horizontal', width = usual, spacing }): WireLayer => {
    return { name, direction, width, spacing: spacing ?? scaled(options.spacing) ?? width };
  });
  const cutNames = design.library.layers.filter(({ kind }) => kind === 'cut');
  const cuts = layers.slice(1).map((upper, lower) => {
    const padSize = Math.min(upper.width, layers[lower].width);
    const cut = cutBelow(design, upper.name);
    const name = cut?.name ?? `VIA${lower + 1}${cutNames.length > 0 ? '_' : ''}`;
    return { name, size: Math.min(padSize, cut?.width ?? padSize), padSize };
  });

  const need = roomOfWire(layers.slice(branchLayer - 1, branchLayer + 1));
  const columnPitch = given ?? withColumnsForPins(design, natural * Math.ceil(need / natural - 1e-9), need);
  const trackPitch =
    scaled(options.trackPitch) ?? Math.max(need, stack[branchLayer - 1].pitch ?? columnPitch);
  const { openInputsFeed = false } = options;
  const rules = { columnPitch, trackPitch, layers, cuts, branchLayer, openInputsFeed };
  checkPitches(design, rules, 2);
  const site = siteWidth(design);
  if (design.rows.length > 0 && !isWhole(columnPitch / site) && !isWhole(site / columnPitch)) {
    throw new CellwrightError({
      code: 'pitch-off-sites',
      message: `The pitch does not go evenly into a site of ${site / design.units.scale} ${design.units.name}, nor the site into it.`,
      remedy: 'Leave the pitch out, or give one that does.',
    });
  }
  return rules;
}

/** Throws unless wires fit side by side on the grid, on each of the `count` layers of a channel. */
export function checkPitches({ units }: Design, rules: RoutingRules, count: number): void {
  const { layers, branchLayer, columnPitch, trackPitch } = rules;
  const used = layers.slice(branchLayer - 1, branchLayer - 1 + count);
  const tight = used.find((layer) => roomOfWire([layer]) > Math.min(columnPitch, trackPitch) + 1e-9);
  if (!tight) return;
  throw new CellwrightError({
    code: 'pitch-too-small',
    message: `A wire on ${tight.name} and its spacing take ${roomOfWire([tight]) / units.scale} ${units.name}, which is more than the pitch.`,
    remedy: `Raise pitch and trackPitch of the layout style${count > 2 ? ', or route on two layers' : ''}.`,
  });
}

function roomOfWire(layers: readonly WireLayer[]): number {
  return Math.max(...layers.map(({ width, spacing }) => width + spacing));
}

export function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) < 1e-6;
}

/** The layers up to the one above the branches. A library of terminals alone may lack the trunk layers. */
function layerStack({ library }: Design): { stack: Layer[]; branchLayer: number } {
  const stack = library.layers.filter(({ kind, backside }) => kind === 'routing' && !backside);
  const isVertical = ({ direction }: Layer): boolean => direction === 'vertical';
  let branchLayer = stack.findIndex((layer, at) => at > 0 && isVertical(layer) && !isVertical(stack[at - 1]));
  const invented = (name: string): Layer => {
    return {
      name: stack.some((layer) => layer.name === name) ? `${name}_` : name,
      kind: 'routing',
      direction: 'horizontal',
    };
  };
  if (branchLayer < 0) {
    branchLayer = stack.findLastIndex(isVertical) + 1;
    if (branchLayer === 0) {
      throw new CellwrightError({
        code: 'no-pin-geometry',
        message:
          'Channel routing needs a vertical routing layer and the shapes of the pins, and the input has none.',
        remedy: 'Give a design whose library comes from YAL or LEF.',
      });
    }
    stack.splice(branchLayer - 1, 0, invented('METAL1'));
  }
  if (stack.length === branchLayer + 1) stack.push(invented('METAL3'));
  return { stack: stack.slice(0, branchLayer + 2), branchLayer };
}

function cutBelow({ library }: Design, name: string): Layer | undefined {
  const layer = library.layers[library.layers.findIndex((candidate) => candidate.name === name) - 1];
  return layer?.kind === 'cut' ? layer : undefined;
}

/** The site, divided until no two terminals on the edge of a cell share a column. */
function pinPitch(design: Design): number {
  const site = siteWidth(design);
  let least = site;
  for (const { kind, pins } of design.library.masters) {
    if (kind !== 'core') continue;
    const shapes = pins.flatMap(({ use, shapes }) => (use === 'power' || use === 'ground' ? [] : shapes));
    const centres = shapes.filter(({ y0 }) => y0 <= 0).map(({ x0, x1 }) => (x0 + x1) / 2);
    centres
      .sort((a, b) => a - b)
      .forEach((x, at) => (least = Math.min(least, x - centres[at - 1] || Infinity)));
  }
  return site / Math.ceil(site / least - 1e-9);
}

/** Divides the pitch, as far as wires still fit, until each cell in use has a column for each pin inside it. */
function withColumnsForPins({ cells, library }: Design, pitch: number, need: number): number {
  let parts = 1;
  for (const index of new Set(cells.master)) {
    if (library.masters[index]?.kind !== 'core') continue;
    const { width, height, pins } = library.masters[index];
    const inner = pins.filter(
      ({ shapes }) => shapes.length > 0 && shapes.every(({ y0, y1 }) => y0 > 0 && y1 < height),
    );
    parts = Math.max(parts, Math.ceil((inner.length * pitch) / width - 1e-9));
  }
  return pitch / Math.max(1, Math.min(parts, Math.floor(pitch / need + 1e-9)));
}

/** The room from the centre of a track to a row or a pad, whose metal may reach beyond its outline. */
export function clearance({ library }: Design, { layers, branchLayer }: RoutingRules): number {
  let overhang = 0;
  for (const { kind, height, pins, obstructions } of library.masters) {
    if (kind === 'block' || kind === 'pad' || kind === 'cover') continue;
    for (const { y0, y1 } of [...obstructions, ...pins.flatMap(({ shapes }) => shapes)])
      overhang = Math.max(overhang, -y0, y1 - height);
  }
  return (
    overhang +
    Math.max(
      ...layers.slice(branchLayer - 1, branchLayer + 1).map(({ width, spacing }) => width / 2 + spacing),
    )
  );
}

/** How many track pitches lie between the last track below a row and the first above it. */
export function pitchesOverRow(design: Design, rules: RoutingRules, rowHeight: number): number {
  return Math.ceil((rowHeight + 2 * clearance(design, rules)) / rules.trackPitch - 1e-9);
}
