import { CellKind, Fixity, groupByKey, isFiller, isPlaced } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { mix, SERIES_COLOURS } from './palette.js';
import type { LegendEntry } from './palette.js';

/** Placed cells that are drawn alike. */
export interface CellGroup extends LegendEntry {
  readonly cells: Int32Array;
  /** The least size at which they are drawn, in SVG units. */
  readonly least?: number;
  /** They do no logic, so they keep in the background. */
  readonly faint?: boolean;
}

/** The palette's last colour is kept for violations. */
const MAX_MODULES = SERIES_COLOURS.length - 1;
/** Enough cells to find the large modules. */
const SAMPLE = 20_000;

function moduleOf(name: string): string {
  return name.slice(0, Math.max(0, name.indexOf('/')));
}

/** The largest top-level modules in names such as `alu/add3`; none for a flat netlist. */
function largestModules(names: readonly string[]): string[] {
  const sizes = new Map<string, number>();
  const stride = Math.ceil(names.length / SAMPLE);
  for (let cell = 0; cell < names.length; cell += stride) {
    const module = moduleOf(names[cell]);
    if (module) sizes.set(module, (sizes.get(module) ?? 0) + stride);
  }
  const large = [...sizes].filter(([, size]) => size >= Math.max(2, names.length / 100));
  large.sort((a, b) => b[1] - a[1]);
  return large.length < 2 ? [] : large.slice(0, MAX_MODULES).map(([module]) => module);
}

/** In drawing order: fillers and taps, fixed cells, macros, standard cells by module, ports. No group is empty. */
export function cellGroups(design: Design, placement: Placement): CellGroup[] {
  const { cells } = design;
  const modules = largestModules(cells.names);
  const flat = modules.length === 0;
  const styles = [
    { label: 'Fillers and taps', colour: '#b4bcc8', faint: true },
    { label: 'Fixed cells', colour: '#8b95a5' },
    { label: 'Macros', colour: flat ? '#e8b04a' : '#c4b69c' },
    flat ? { label: 'Cells', colour: SERIES_COLOURS[0] } : { label: 'Other cells', colour: '#5d6b82' },
    ...modules.map((label, index) => ({ label, colour: SERIES_COLOURS[index] })),
    { label: 'Ports', colour: flat ? '#cc79a7' : '#a9a2c9', least: 5 },
  ];
  const [fillers, fixed, macros, standard, ports, unplaced] = [0, 1, 2, 3, styles.length - 1, styles.length];
  const idleMasters: boolean[] = [];
  const isIdle = (cell: number): boolean =>
    cells.master[cell] >= 0 &&
    (idleMasters[cells.master[cell]] ??=
      isFiller(design, cell) || design.library.masters[cells.master[cell]]?.kind === 'tap');
  const groupOf = (cell: number): number => {
    if (!isPlaced(placement, cell)) return unplaced;
    if (cells.kind[cell] === CellKind.Port) return ports;
    if (isIdle(cell)) return fillers;
    if (cells.fixed[cell] === Fixity.Fixed) return fixed;
    if (cells.kind[cell] === CellKind.Macro) return macros;
    return flat ? standard : standard + 1 + modules.indexOf(moduleOf(cells.names[cell]));
  };
  const keys = new Int32Array(cells.count);
  for (let cell = 0; cell < cells.count; cell++) keys[cell] = groupOf(cell);
  const { start, items } = groupByKey(keys, styles.length + 1);
  return styles
    .map((style, group) => ({ ...style, cells: items.subarray(start[group], start[group + 1]) }))
    .filter((group) => group.cells.length > 0);
}

/** Under wires, cells turn towards grey, and leave the strong colours to the layers. */
export function underWires({ colour, least }: CellGroup): string {
  return least ? '#98a2b1' : mix(colour, '#6b7686', 0.7);
}
