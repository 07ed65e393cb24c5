import { isDeepStrictEqual } from 'node:util';
import { ORIENTATION_NAMES } from '@cellwright/model';
import type { Design, Row, Tracks } from '@cellwright/model';
import { corners } from './words.js';
import type { Writing } from './writing.js';

/** The design's name, and its die, rows and tracks. */
export function writeFloor({ patch, original, design }: Writing): void {
  const changed = (key: 'name' | 'die' | 'rows' | 'tracks'): boolean =>
    !isDeepStrictEqual(design[key], original.design[key]);
  if (changed('name')) patch.replace('DESIGN', [`DESIGN ${design.name} ;`]);
  if (changed('die')) patch.replace('DIEAREA', [`DIEAREA ${corners(design.die)} ;`]);
  if (changed('rows')) {
    const rows = design.rows.map((row, index) => rowStatement(design, row, index));
    patch.replace('ROW', rows);
  }
  if (changed('tracks')) patch.replace('TRACKS', (design.tracks ?? []).map(tracksStatement));
}

function rowStatement({ library }: Design, row: Row, index: number): string {
  const site =
    row.site ?? (library.sites.find(({ height }) => height === row.height) ?? library.sites[0])?.name;
  const at = `${Math.round(row.x)} ${Math.round(row.y)} ${ORIENTATION_NAMES[row.orientation ?? 0]}`;
  return `ROW ROW_${index} ${site} ${at} DO ${row.sites} BY 1 STEP ${Math.round(row.siteWidth)} 0 ;`;
}

function tracksStatement({ axis, start, count, step, layers }: Tracks): string {
  const on = layers.length > 0 ? ` LAYER ${layers.join(' ')}` : '';
  return `TRACKS ${axis.toUpperCase()} ${Math.round(start)} DO ${count} STEP ${Math.round(step)}${on} ;`;
}
