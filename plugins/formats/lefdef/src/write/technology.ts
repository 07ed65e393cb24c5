import { isDeepStrictEqual } from 'node:util';
import type { Library, NonDefaultRule, ViaDefinition, Wiring } from '@cellwright/model';
import { corners } from './words.js';
import type { Writing } from './writing.js';

/** Defines the vias and rules that stages made or changed. */
export function writeTechnology({ patch, original, design }: Writing, routes: Wiring | undefined): void {
  const { library } = design;
  const before = original.design;
  const define = (section: string, name: string, text: string): void => {
    for (const item of patch.items(section)) if (item.words[0].name === name) patch.remove(item);
    patch.add(section, text);
  };
  const rewired =
    (routes && routes !== original.routes) ||
    design.special !== before.special ||
    design.fixedWiring !== before.fixedWiring;
  for (const via of library.vias ?? []) {
    const old = before.library.vias?.find(({ name }) => name === via.name);
    // The reader makes a via of its own for one that the file turns. No file defines that yet.
    const isUndefined = old?.local && !original.drawnVias.includes(via.name);
    if (!isDeepStrictEqual(via.shapes, old?.shapes) || (isUndefined && rewired))
      define('VIAS', via.name, viaItem(via));
  }
  for (const rule of library.nonDefaultRules ?? []) {
    const old = before.library.nonDefaultRules?.find(({ name }) => name === rule.name);
    if (!isDeepStrictEqual(rule, old)) define('NONDEFAULTRULES', rule.name, ruleItem(library, rule));
  }
}

function viaItem({ name, shapes }: ViaDefinition): string {
  return `- ${name}${shapes.map((shape) => `\n  + RECT ${shape.layer} ${corners(shape)}`).join('')} ;`;
}

function ruleItem({ layers, vias = [] }: Library, rule: NonDefaultRule): string {
  const widths = [...rule.layers].map(([layer, { width, spacing }]) => {
    const room = spacing === undefined ? '' : ` SPACING ${Math.round(spacing)}`;
    return `\n  + LAYER ${layers[layer].name} WIDTH ${Math.round(width)}${room}`;
  });
  return `- ${rule.name}${widths.join('')}${rule.vias.map((via) => `\n  + VIA ${vias[via].name}`).join('')} ;`;
}
