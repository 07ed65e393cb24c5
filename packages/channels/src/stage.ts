import { CellwrightError, z } from '@cellwright/kernel';
import type { StageContext, StageDeclaration, StageResult } from '@cellwright/kernel';
import { LAYOUT_STYLE } from '@cellwright/model';
import { ChannelUsage } from './usage.js';
import { Fabric } from './fabric.js';
import type { PadSides } from './pads.js';
import type { Route } from './route.js';
import { styleFor } from './rules.js';

export const GLOBAL_ROUTES = 'global-routes';

/** The `global-routes` of a router that works on channels. */
export interface ChannelRoutes {
  readonly kind: 'channels';
  /** By net, on the `Fabric` of the layout. */
  readonly routes: readonly Route[];
  readonly sides: PadSides;
}

/** What no stage that works on channels can handle. */
export const BEYOND_CHANNELS: StageDeclaration['unsupported'] = [
  'movable-macros',
  'multi-row-cells',
  'mixed-row-heights',
  'fences',
  'one-site-gap-rule',
  'no-routing-layers',
];

/** What the global routers declare alike. They move cells to make room for feedthroughs. */
export const GLOBAL_ROUTER = {
  kind: 'global-router',
  requires: ['rows', 'legal-placement'],
  provides: ['legal-placement', GLOBAL_ROUTES],
  changes: ['design', 'placement', 'fixed-cells'],
  unsupported: BEYOND_CHANNELS,
} as const satisfies StageDeclaration;

export const REACH_OPTION = z.int().min(0).max(100_000).default(20).meta({
  description:
    "How far a net goes out of its way for a cell's feedthrough before standard cells make room for one.",
  unit: 'columns',
});

export const DENSITY_METRICS = {
  'routing.density': {
    unit: 'tracks',
    better: 'lower',
    description: 'The densities of the channels, summed.',
  },
  'routing.maxDensity': {
    unit: 'tracks',
    better: 'lower',
    description: 'The density of the fullest channel.',
  },
  'routing.feedthroughs': {
    unit: 'count',
    better: 'lower',
    description: 'How often a net crosses a row on a feedthrough.',
  },
} as const;

export function densityMetrics(usage: ChannelUsage): Record<keyof typeof DENSITY_METRICS, number> {
  const densities = usage.channelDensities();
  return {
    'routing.density': densities.reduce((sum, density) => sum + density, 0),
    'routing.maxDensity': Math.max(...densities),
    'routing.feedthroughs': usage.routes
      .flatMap(({ feeds }) => feeds)
      .filter((feed) => !usage.fabric.isSide(feed)).length,
  };
}

/** What a global router returns. Overflow and missing connections are left for the channel router to name. */
export function routedResult(
  usage: ChannelUsage,
): Required<Pick<StageResult, 'design' | 'placement' | 'artifacts' | 'metrics'>> {
  usage.tidy();
  const { design, placement, style, sides } = usage.fabric;
  const routes: ChannelRoutes = { kind: 'channels', routes: usage.routes, sides };
  return {
    design,
    placement,
    artifacts: { [GLOBAL_ROUTES]: routes, [LAYOUT_STYLE]: style },
    metrics: densityMetrics(usage),
  };
}

/** The channels as the last global router left them. */
export function usageOf({ design, state }: Pick<StageContext, 'design' | 'state'>): ChannelUsage {
  const found = state.artifacts[GLOBAL_ROUTES] as Partial<ChannelRoutes> | undefined;
  if (found?.kind !== 'channels') {
    throw new CellwrightError({
      code: 'wrong-routes',
      message: 'The global routes were not made for channels.',
      remedy: 'Put channel-global-router or pin-order-router before this stage.',
    });
  }
  return new ChannelUsage(
    new Fabric({ design, placement: state.placement }, styleFor(design, state.artifacts), found.sides),
    found.routes,
  );
}

/** @deprecated Use `usageOf`. */
export const boardOf = usageOf;
