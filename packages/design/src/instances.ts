import type { CellSpec } from './builder.js';
import { CellKind } from './design.js';
import type { Design, Halo } from './design.js';
import { PinDirection } from './library.js';
import type { Library, Master } from './library.js';
import { QUARTER_TURN } from './orientation.js';

/** Whether the master's instances are standard cells rather than macros. */
export function sitsOnRows({ kind }: Master): boolean {
  return kind !== 'block' && kind !== 'pad' && kind !== 'cover';
}

/** An instance of `library.masters[index]`, movable and unplaced unless `at` says otherwise. */
export function instanceSpec(
  library: Library,
  index: number,
  name: string,
  at: Pick<CellSpec, 'x' | 'y' | 'orientation' | 'fixed'> = {},
): CellSpec {
  const master = library.masters[index];
  const standard = sitsOnRows(master);
  return {
    name,
    master: index,
    width: master.width,
    height: master.height,
    kind: standard ? CellKind.Standard : CellKind.Macro,
    solid: master.kind !== 'cover',
    symmetry: standard ? master.symmetry & ~QUARTER_TURN : master.symmetry,
    padding: standard && !at.fixed ? master.padding : 0,
    fixed: at.fixed,
    x: at.x,
    y: at.y,
    orientation: at.orientation,
  };
}

export function evenHalo(width: number): Halo {
  return { left: width, bottom: width, right: width, top: width };
}

/** The cell of a `Port`: a point that blocks nothing, and that placers leave alone. */
export function portSpec(name: string, x?: number, y?: number): CellSpec {
  return { name, width: 0, height: 0, kind: CellKind.Port, fixed: true, solid: false, symmetry: 0, x, y };
}

/** The direction of a port's pin as its net sees it: an input port drives. */
export function directionInside(declared: PinDirection): PinDirection {
  if (declared === PinDirection.Input) return PinDirection.Output;
  return declared === PinDirection.Output ? PinDirection.Input : declared;
}

/**
 * Names from LEF, DEF and Verilog have one form, which is also SPEF's: `/` divides the hierarchy, `[3]` is a
 * bus bit, and a backslash makes the next character an ordinary one. This drops the backslashes.
 */
export function plainName(name: string): string {
  return name.includes('\\') ? name.replace(/\\(.)/g, '$1') : name;
}

/** A name as the design's own files spell it, for outputs that other tools read beside those files. */
export function spelledName({ nameCharacters }: Pick<Design, 'nameCharacters'>, name: string): string {
  return nameCharacters ? respell(name, '[]/', nameCharacters) : name;
}

/** Changes the bus brackets and the divider of a name. A plain character that would gain a meaning is escaped. */
export function respell(name: string, from: string, to: string): string {
  return name.replace(/\\.|./g, (text) => {
    if (text.length > 1) return text;
    if (from.includes(text)) return to[from.indexOf(text)];
    return to.includes(text) ? `\\${text}` : text;
  });
}
