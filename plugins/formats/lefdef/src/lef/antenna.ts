import type { AntennaRule } from '@cellwright/model';
import type { LefDefScanner } from '../scanner.js';

type Limit = readonly [diffusionArea: number, ratio: number];

/** The antenna statements of one layer, by their keywords. Areas are in square microns. */
export type StatedAntennas = Record<string, readonly Limit[]>;

const HELD = /^ANTENNA((CUM)?(DIFF)?(SIDE)?AREARATIO|(SIDE)?AREAFACTOR)$/;

/** Less than any diode, in square microns: the step from a bare gate's limit to that with diffusion. */
const ANY_DIFFUSION = 1e-6;

/** Reads the values after the keyword. False if no field holds the rule. */
export function parseAntenna(scanner: LefDefScanner, keyword: string, stated: StatedAntennas): boolean {
  if (!HELD.test(keyword)) return false;
  const limits: Limit[] = [];
  if (scanner.accept('PWL')) {
    scanner.expect('(');
    do {
      const { x, y } = scanner.lefPoint();
      limits.push([x, y]);
    } while (!scanner.accept(')'));
  } else limits.push([0, scanner.number('a ratio', 0)]);
  if (!scanner.is(';')) return false;
  stated[keyword] = limits;
  return true;
}

/** LEF has one statement for a bare gate and one for a gate with diffusion. Together they make one rule. */
export function antennasOf(stated: StatedAntennas, area: (squareMicrons: number) => number): AntennaRule[] {
  const rules: AntennaRule[] = [];
  for (const scope of ['', 'CUM']) {
    for (const side of ['', 'SIDE']) {
      const bare = stated[`ANTENNA${scope}${side}AREARATIO`];
      const diffused = stated[`ANTENNA${scope}DIFF${side}AREARATIO`] ?? [];
      if (!bare && diffused.length === 0) continue;
      const first: Limit = [0, (bare ?? diffused)[0][1]];
      const rest = diffused
        .filter(([diffusion]) => bare || diffusion > 0)
        .map(([diffusion, ratio]): Limit => [area(Math.max(diffusion, ANY_DIFFUSION)), ratio]);
      const factor = stated[`ANTENNA${side}AREAFACTOR`]?.[0][1];
      rules.push({
        measure: side ? 'side-area' : 'area',
        cumulative: scope !== '',
        limits: [first, ...rest],
        ...(factor !== undefined && { factor }),
      });
    }
  }
  return rules;
}
