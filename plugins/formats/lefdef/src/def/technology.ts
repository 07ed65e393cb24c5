import { coverPolygon } from '@cellwright/model';
import type { Shape } from '@cellwright/model';
import { quote } from '@cellwright/text';
import { CutArray, emptyRule, ruleOf, viaOf } from '../vias.js';
import type { Reading } from './reading.js';

/** An item of VIAS. */
export function parseVia({ scanner, library, vias, drawnVias }: Reading): void {
  const name = scanner.word('the name of a via');
  const array = new CutArray(scanner);
  const drawn: Shape[] = [];
  while (scanner.accept('+')) {
    const keyword = scanner.keyword();
    if (keyword === 'RECT' || keyword === 'POLYGON') {
      const layer = scanner.word('the name of a layer');
      scanner.skipMask();
      for (const rect of coverPolygon(scanner.points())) drawn.push({ layer, ...rect });
    } else array.read(keyword);
    scanner.skipClause();
  }
  scanner.expect(';');
  const shapes = drawn.concat(array.shapes());
  drawnVias.set(name, shapes);
  const via = viaOf(name, shapes, library.layers, { local: true });
  if (via) vias.put(via);
}

/** An item of NONDEFAULTRULES. */
export function parseRule({ scanner, library, vias, rules }: Reading): void {
  const rule = emptyRule(scanner.word('the name of a rule'));
  while (scanner.accept('+')) {
    const keyword = scanner.keyword();
    if (keyword === 'LAYER') {
      const layer: { width?: number; spacing?: number } = {};
      rule.layers.set(scanner.word('the name of a layer'), layer);
      while (!scanner.is('+') && !scanner.is(';')) {
        const key = scanner.oneOf(['width', 'spacing', 'DIAGWIDTH', 'WIREEXT'] as const);
        const value = scanner.number('a length', 0);
        if (key === 'width' || key === 'spacing') layer[key] = value;
        else if (key === 'WIREEXT') rule.unkept.add(key);
      }
    } else if (keyword === 'VIA') rule.vias.push(scanner.word('the name of a via'));
    else if (keyword === 'MINCUTS' || keyword === 'VIARULE') rule.unkept.add(keyword);
    scanner.skipClause();
  }
  scanner.expect(';');
  rules.put(ruleOf(rule, library.layers, vias.items, (length) => length * scanner.unit));
}

/** Reads the name of a rule, and returns its index or -1. */
export function parseRuleName(reading: Reading): number {
  const { start } = reading.scanner;
  const name = reading.scanner.word('the name of a rule');
  const rule = reading.rules.indexOf(name);
  if (rule < 0 && name.toUpperCase() !== 'DEFAULT') {
    const message = `No file defines the rule ${quote(name)}, so its wires are taken to have the default width and spacing.`;
    reading.caveat('unknown-rule', start, message);
  }
  return rule;
}
