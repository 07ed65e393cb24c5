import { defineKind, definePlugin, z } from '@cellwright/kernel';
import { isPlaced, netDegree } from '@cellwright/model';
import {
  AccessMetal,
  AccessTable,
  metalStack,
  NO_VIAS,
  PIN_ACCESS,
  pinName,
  layerLimits,
} from '@cellwright/routing';
import type { AccessPoint } from '@cellwright/routing';
import { Patterns } from './patterns.js';
import type { Pattern } from './patterns.js';
import { Surroundings } from './surroundings.js';

const PINS_NAMED = 5;

const options = z.object({
  points: z.int().min(1).default(16).meta({
    description: 'The most ways onto a pin that are kept. More give shorter wires and take longer.',
    unit: 'access points',
  }),
});

export default definePlugin({
  id: 'pin-access',
  kind: defineKind({ name: 'pin-access' }),
  summary: 'Finds the legal ways from the routing tracks onto every pin, off the tracks where it must.',
  reference: 'Kahng, Wang and Xu, The Tao of PAO: Anatomy of a Pin Access Oracle for Detailed Routing, 2020.',
  requires: ['legal-placement'],
  provides: [PIN_ACCESS],
  unsupported: [NO_VIAS],
  options,
  metrics: {
    'access.patterns': {
      unit: 'patterns',
      better: 'neither',
      description: 'Pins that differ in master, orientation or offset from the tracks.',
    },
    'access.blockedPins': {
      unit: 'pins',
      better: 'lower',
      description: 'Pins that no legal way leads onto.',
    },
  },
  async run({ design, state, options, emit, proceed }) {
    await proceed();
    const { cells, pins } = design;
    const placed = { design, placement: state.placement };
    const stack = metalStack(design, layerLimits(state));
    const metal = new AccessMetal(design.library, stack);
    const needsWire = (pin: number): boolean => netDegree(design, pins.net[pin]) > 1;

    const patterns = new Patterns(placed, stack, metal);
    const patternOf = new Array<Pattern | undefined>(pins.count).fill(undefined);
    for (let cell = 0; cell < cells.count; cell++) {
      if (!isPlaced(state.placement, cell) || cells.pinStart[cell] === cells.pinStart[cell + 1]) continue;
      for (const [at, pattern] of patterns.ofCell(cell, needsWire).entries())
        patternOf[cells.pins[cells.pinStart[cell] + at]] = pattern;
    }

    const layers = [...new Set(patternOf)].flatMap((pattern) => [...(pattern?.extents.keys() ?? [])]);
    const surroundings = new Surroundings(
      placed,
      stack,
      metal,
      layers.reduce((a, b) => Math.min(a, b), Infinity),
    );
    const table = new AccessTable();
    const blocked: number[] = [];
    for (const [pin, pattern] of patternOf.entries()) {
      let points = pattern ? surroundings.apply(pattern, pin) : [];
      if (pattern && points.length === 0) {
        blocked.push(pin);
        // The router then joins the pin at the price of a violation, which shows where the trouble is.
        points = patterns
          .candidatesOf(pin)
          .map(([best]) => best)
          .sort((a, b) => a.cost - b.cost);
      }
      table.addPin(choose(points, options.points));
    }

    if (blocked.length > 0) {
      const names = blocked.slice(0, PINS_NAMED).map((pin) => pinName(design, pin));
      const more = blocked.length > names.length ? ` and ${blocked.length - names.length} more` : '';
      emit({
        type: 'warning',
        message: `No legal way leads onto ${names.join(', ')}${more}. Look for power metal or obstructions over them, and for pins without a shape.`,
      });
    }
    return {
      artifacts: PIN_ACCESS.holding(table.build()),
      metrics: { 'access.patterns': patterns.count, 'access.blockedPins': blocked.length },
    };
  },
});

/** The best `count` of points that are sorted by cost. Among equals it takes an even spread over the pin. */
function choose(points: readonly AccessPoint[], count: number): readonly AccessPoint[] {
  if (points.length <= count) return points;
  const { cost } = points[count - 1];
  const better = points.filter((point) => point.cost < cost);
  const equal = points.filter((point) => point.cost === cost);
  const left = count - better.length;
  const step = (equal.length - 1) / Math.max(1, left - 1);
  return [...better, ...Array.from({ length: left }, (_, index) => equal[Math.round(index * step)])];
}
