import { definePlugin, z } from '@cellwright/kernel';
import type { StageContext } from '@cellwright/kernel';
import { EARLIER_ROUTES, ROUTES, wiringLength } from '@cellwright/model';
import {
  DETAILED_ROUTER,
  metalStack,
  NO_VIAS,
  PIN_ACCESS,
  ROUTE_GUIDES,
  layerLimits,
} from '@cellwright/routing';
import type { PinAccess } from '@cellwright/routing';
import { keepEarlier } from './earlier.js';
import { endsOf } from './fixed-wires.js';
import { problemOf, violationFigures } from './failure.js';
import { RoutedMetal } from './metal.js';
import { Negotiation } from './negotiate.js';
import { polish } from './polish.js';

const options = z.object({
  viaCost: z
    .number()
    .min(0)
    .max(100)
    .default(5)
    .meta({ description: 'The length of wire that a via is worth.', unit: 'pitches' }),
  wrongWay: z.number().min(1).max(50).default(3).meta({
    description: "What a wire costs that runs across its layer's tracks.",
    unit: 'times its length',
  }),
  passes: z
    .int()
    .min(0)
    .default(1000)
    .meta({ description: 'The most passes of rip-up and rerouting.', unit: 'passes' }),
  polish: z.int().min(0).default(1).meta({
    description: 'How often every net is routed again, once all is clean, to save wire and vias.',
    unit: 'passes',
  }),
  keep: z.boolean().default(true).meta({
    description: 'Keep the wires of the input, or of an earlier routing, for each net that they still fit.',
  }),
  onViolations: z.enum(['warn', 'fail', 'ignore']).default('warn').meta({
    description:
      'What to do if violations are left. Only `fail` stops the flow; the final check finds them in any case.',
  }),
});

export default definePlugin({
  id: 'detailed-router',
  kind: DETAILED_ROUTER,
  summary: 'Draws every wire and via to the rules of the process, by negotiated rip-up and reroute.',
  reference: 'McMurchie and Ebeling, PathFinder, 1995; Kahng, Wang and Xu, TritonRoute, 2021.',
  requires: ['legal-placement', PIN_ACCESS],
  provides: [ROUTES, EARLIER_ROUTES],
  unsupported: [NO_VIAS],
  options,
  metrics: {
    'routing.keptNets': { unit: 'nets', better: 'neither', description: 'Whose earlier wires were kept.' },
    'routing.wirelength': {
      unit: 'design units',
      better: 'lower',
      description: 'Of the centre lines, in the units of HPWL.',
    },
    'routing.vias': { unit: 'vias', better: 'lower', description: 'Of the routed nets.' },
    'routing.passes': { unit: 'passes', better: 'lower', description: 'Of rip-up and rerouting.' },
  },
  async run(context) {
    const { design, state, options, threads } = context;
    const placed = { design, placement: state.placement };
    const stack = metalStack(design, layerLimits(state));
    warnOfUnkeptRules(context);
    const table = endsOf(placed, stack, PIN_ACCESS.of(state) as PinAccess);
    const earlier = options.keep ? EARLIER_ROUTES.of(state) : undefined;
    const metal = new RoutedMetal(placed, stack, table, {
      costs: options,
      threads,
      allLayers: earlier !== undefined,
    });
    try {
      const nets = [...design.nets.names.keys()].filter((net) => metal.ends.of(net).length > 1);
      const kept = earlier ? keepEarlier(placed, metal, earlier, nets) : new Set<number>();
      const negotiation = new Negotiation(metal, ROUTE_GUIDES.of(state), context);
      const outcome = await negotiation.run(
        nets.filter((net) => !kept.has(net)),
        kept,
      );
      for (let round = 0; round < options.polish && outcome.stop === 'clean'; round++)
        await polish(metal, negotiation, nets, options, round);
      const problem = problemOf(metal, outcome);
      if (problem && options.onViolations === 'warn')
        context.emit({ type: 'warning', message: `${problem.message} ${problem.remedy}` });
      const wiring = metal.toWiring(earlier);
      return {
        artifacts: { ...ROUTES.holding(wiring), ...EARLIER_ROUTES.holding(wiring) },
        metrics: {
          'routing.wirelength': wiringLength(wiring) / design.units.scale,
          'routing.keptNets': metal.routes.filter((route) => route?.kept).length,
          'routing.vias': wiring.vias.count,
          'routing.passes': outcome.passes,
        },
        figures: violationFigures(metal, outcome.violations),
        failure: options.onViolations === 'fail' ? problem : undefined,
      };
    } finally {
      await metal.grid.close();
    }
  },
});

/** The layout check names those of the layers. */
function warnOfUnkeptRules({ design: { nets, library }, emit }: StageContext<unknown>): void {
  for (const index of new Set(nets.rule)) {
    const { name, unkeptRules = [] } = library.nonDefaultRules?.[index] ?? {};
    if (unkeptRules.length === 0) continue;
    const message = `These parts of the non-default rule "${name}" were neither kept nor checked: ${unkeptRules.join(', ')}.`;
    emit({ type: 'warning', message, caveat: true });
  }
}
