import { evenHalo, instanceSpec, orientedX, orientedY, QUARTER_TURN } from '@cellwright/model';
import type { CellSpec, Halo, Master } from '@cellwright/model';
import { NameTable, quote } from '@cellwright/text';
import { warnIfOffGrid } from './floor.js';
import type { Reading } from './reading.js';
import { parseMembership } from './regions.js';

/** The clauses of one component. `start` and `end` are as in `Original.locations`. */
interface Clauses {
  x?: number;
  y?: number;
  orientation: number;
  fixed: boolean;
  start: number;
  end: number;
  halo?: Halo & { readonly soft: boolean };
  /** Takes the cell's index, if the component names a region. */
  members?: number[];
}

/** A misspelt FIXED must not set a cell free, so every clause has to be a known one. */
const OTHER_CLAUSES = [
  'SOURCE',
  'PROPERTY',
  'WEIGHT',
  'EEQMASTER',
  'MASKSHIFT',
  'ROUTEHALO',
  'GENERATE',
  'FOREIGN',
];

export function parseComponents(reading: Reading): void {
  const { scanner, library, components } = reading;
  const masters = new NameTable(library.masters.map(({ name }) => name));
  reading.section('COMPONENTS', () => {
    const { start } = scanner;
    components.declare(scanner);
    const name = scanner.name('the name of a component');
    const index = masters.find(scanner);
    if (index < 0 || !(library.masters[index].width > 0 && library.masters[index].height > 0)) {
      const type = quote(scanner.word('the name of a macro'));
      const message = `Component ${quote(name)} is a ${type}, which ${index < 0 ? 'no LEF file defines' : 'has no SIZE'}.`;
      reading.unresolved(
        { code: 'unknown-master', message, remedy: `Give the LEF file that has MACRO ${type}.` },
        start,
      );
      return scanner.skipPast(';');
    }
    scanner.advance();
    const master = library.masters[index];
    const clauses = parseClauses(reading, name);
    // Taps and pads are where a floorplanner needs them, even if it wrote only PLACED.
    const held = master.kind === 'tap' || master.kind === 'pad' || master.kind === 'cover';
    clauses.fixed ||= held && clauses.x !== undefined;
    if (!clauses.fixed) warnOfOddMovable(reading, start, name, master, held);
    if (clauses.fixed) warnIfOffGrid(reading, start, `Component ${quote(name)}`, clauses.x, clauses.y);
    if (master.halo) clauses.halo ??= { ...evenHalo(master.halo), soft: false };

    const spec = instanceSpec(library, index, name, clauses);
    const cell = reading.builder.addCell(spec);
    addHalo(reading, cell, spec, clauses);
    components.assign(cell);
    clauses.members?.push(cell);
    reading.names.push(name);
    reading.masterOf.push(index);
    reading.cellItems.push(reading.itemStart);
    reading.locations.push(clauses.start);
    reading.locations.push(clauses.end);
  });
}

function parseClauses(reading: Reading, name: string): Clauses {
  const { scanner } = reading;
  const clauses: Clauses = { x: undefined, y: undefined, orientation: 0, fixed: false, start: -1, end: -1 };
  // Before DEF 5.4 the names of nets could follow.
  scanner.skipClause();
  for (let before = scanner.previousEnd; scanner.accept('+'); before = scanner.previousEnd) {
    const placed = scanner.accept('PLACED');
    if (placed || scanner.accept('FIXED') || scanner.accept('COVER')) {
      clauses.start = scanner.start;
      ({ x: clauses.x, y: clauses.y } = scanner.point());
      clauses.orientation = scanner.orientation();
      clauses.fixed = !placed;
      clauses.end = scanner.previousEnd;
    } else if (scanner.accept('UNPLACED')) {
      scanner.skipClause();
      Object.assign(clauses, {
        x: undefined,
        y: undefined,
        fixed: false,
        start: before,
        end: scanner.previousEnd,
      });
    } else if (scanner.accept('HALO')) {
      const soft = scanner.accept('SOFT');
      const [left, bottom, right, top] = [0, 1, 2, 3].map(() => scanner.length('the width of a halo', 0));
      clauses.halo = { left, bottom, right, top, soft };
    } else if (scanner.accept('REGION')) parseMembership(reading, name, (clauses.members = []));
    else {
      scanner.oneOf(OTHER_CLAUSES);
      scanner.skipClause();
    }
  }
  if (clauses.start < 0) clauses.start = clauses.end = scanner.previousEnd;
  scanner.expect(';');
  return clauses;
}

function warnOfOddMovable(
  reading: Reading,
  offset: number,
  name: string,
  master: Master,
  held: boolean,
): void {
  if (held) {
    const message = `${quote(name)} is a ${master.kind} cell without a position, and will be placed like any other cell. Place such cells first.`;
    reading.warn('loose-tap', offset, message);
  } else if (master.kind === 'filler') {
    const message = `${quote(name)} is a filler. Fillers take room like any other cell, so remove them before placing.`;
    reading.warn('filler', offset, message);
  }
}

/** DEF gives a halo for the unturned macro. */
function addHalo(
  reading: Reading,
  cell: number,
  spec: CellSpec,
  { halo, orientation, fixed, x = 0, y = 0 }: Clauses,
): void {
  if (!halo) return;
  const along = (oriented: typeof orientedX): number[] => {
    const ends = [
      oriented(orientation, -halo.left, -halo.bottom),
      oriented(orientation, halo.right, halo.top),
    ];
    return [Math.abs(Math.min(...ends)), Math.abs(Math.max(...ends))];
  };
  const [[left, right], [bottom, top]] = [along(orientedX), along(orientedY)];
  if (!fixed) {
    // The model's halo does not turn with its cell, so it must do for every way that a placer may turn it.
    const [wide, tall] = [Math.max(halo.left, halo.right), Math.max(halo.bottom, halo.top)];
    const turns = ((spec.symmetry ?? 0) | orientation) & QUARTER_TURN;
    const [dx, dy] = turns ? [Math.max(wide, tall), Math.max(wide, tall)] : [wide, tall];
    reading.halos.set(cell, { left: dx, bottom: dy, right: dx, top: dy });
  } else if (halo.soft) {
    const [width, height] =
      orientation & QUARTER_TURN ? [spec.height, spec.width] : [spec.width, spec.height];
    reading.blockages.push({
      kind: 'soft',
      x0: x - left,
      y0: y - bottom,
      x1: x + width + right,
      y1: y + height + top,
    });
  } else reading.halos.set(cell, { left, bottom, right, top });
}
