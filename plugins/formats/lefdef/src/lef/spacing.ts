import type { LineEndRule, SpacingTable } from '@cellwright/model';
import type { LefDefScanner } from '../scanner.js';

/** In microns. */
export interface StatedSpacing {
  spacing?: number;
  spacingTable?: SpacingTable;
  /** The older form of a table: the spacing of wires from a width upwards. */
  ranges?: { readonly from: number; readonly spacing: number }[];
  lineEnds?: LineEndRule[];
}

/** A range includes its first width and a table's row does not, so the row starts this much lower. */
const HAIR = 1e-5;

/** Reads from after `SPACING`. Returns the name of the rule if no field holds it. */
export function parseSpacing(scanner: LefDefScanner, stated: StatedSpacing): string | undefined {
  const spacing = scanner.number('a spacing', 0);
  if (scanner.is(';')) {
    stated.spacing = Math.max(spacing, stated.spacing ?? 0);
    return undefined;
  }
  const condition = scanner.keyword('a condition or ";"');
  if (condition === 'ENDOFLINE') {
    const rule = parseLineEnd(scanner, spacing);
    stated.lineEnds = [...(stated.lineEnds ?? []), rule];
  } else if (condition === 'RANGE') {
    const from = scanner.number('a width', 0);
    scanner.number('a width', 0);
    if (scanner.is(';')) stated.ranges = [...(stated.ranges ?? []), { from, spacing }];
  } else if (condition !== 'SAMENET' || spacing > (stated.spacing ?? 0)) return `SPACING ${condition}`;
  return scanner.is(';') ? undefined : `SPACING ${condition} ${scanner.keyword()}`;
}

function parseLineEnd(scanner: LefDefScanner, spacing: number): LineEndRule {
  const within = (): number => {
    scanner.expect('WITHIN');
    return scanner.number('a distance', 0);
  };
  const rule = { spacing, width: scanner.number('a width', 0), within: within() };
  if (!scanner.accept('PARALLELEDGE')) return rule;
  const edge = { spacing: scanner.number('a spacing', 0), within: within() };
  return { ...rule, parallelEdge: { ...edge, bothSides: scanner.accept('TWOEDGES') } };
}

/** Reads from after `SPACINGTABLE`. Returns the name of the rule if no field holds it. */
export function parseSpacingTable(scanner: LefDefScanner, stated: StatedSpacing): string | undefined {
  const kind = scanner.keyword('the kind of table');
  if (kind === 'TWOWIDTHS') {
    scanner.expect('WIDTH');
    scanner.number('a width');
    if (scanner.accept('PRL')) scanner.number('a run length');
    stated.spacing ??= scanner.number('a spacing', 0);
  }
  if (kind !== 'PARALLELRUNLENGTH') return `SPACINGTABLE ${kind}`;
  const runLengths: number[] = [];
  const widths: number[] = [];
  const spacings: number[][] = [];
  do runLengths.push(scanner.number('a run length'));
  while (!scanner.is('WIDTH'));
  while (scanner.accept('WIDTH')) {
    widths.push(scanner.number('a width', 0));
    spacings.push(runLengths.map(() => scanner.number('a spacing', 0)));
  }
  stated.spacingTable = { widths, runLengths, spacings };
  return undefined;
}

/** The spacing of the narrowest wires. */
export function leastSpacing(stated: StatedSpacing): number | undefined {
  return stated.spacing ?? tableOf(stated)?.spacings[0][0];
}

/** The stated table, or one made of the ranges. A range has no upper end there, which errs on the safe side. */
export function tableOf({ spacing, spacingTable, ranges }: StatedSpacing): SpacingTable | undefined {
  if (spacingTable || !ranges) return spacingTable;
  const sorted = ranges.toSorted((a, b) => a.from - b.from);
  const widths = [0];
  const spacings = [[spacing ?? sorted[0].spacing]];
  for (const range of sorted) {
    if (range.spacing <= spacings[spacings.length - 1][0]) continue;
    if (range.from > 0) widths.push(range.from - HAIR);
    spacings[widths.length - 1] = [range.spacing];
  }
  return { widths, runLengths: [0], spacings };
}
