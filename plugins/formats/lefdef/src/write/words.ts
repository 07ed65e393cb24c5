import { NetUse, spelledName } from '@cellwright/model';
import type { Design, Rect } from '@cellwright/model';

export const USES: Readonly<Record<number, string>> = {
  [NetUse.Signal]: 'SIGNAL',
  [NetUse.Clock]: 'CLOCK',
  [NetUse.Power]: 'POWER',
  [NetUse.Ground]: 'GROUND',
};

/** DEF has whole numbers only. Rounding keeps boxes of whole sizes from overlapping, as it keeps their order. */
export function point(x: number, y: number): string {
  return `( ${Math.round(x)} ${Math.round(y)} )`;
}

export function corners({ x0, y0, x1, y1 }: Rect): string {
  return `${point(x0, y0)} ${point(x1, y1)}`;
}

/** A name in the file's own characters, with whatever would end it or change its meaning escaped. */
export function word(design: Design, name: string): string {
  const spelled = spelledName(design, name);
  if (!/[\s;"]|^#|^[-+*()]$/.test(spelled)) return spelled;
  return spelled.replace(/\\.|[\s;"]|^#|^[-+*()]$/g, (text) => (text.length > 1 ? text : `\\${text}`));
}
