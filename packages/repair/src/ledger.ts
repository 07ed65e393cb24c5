import { CellKind, defineArtifact, INPUT_NETLIST } from '@cellwright/model';
import type { Design, Table } from '@cellwright/model';

/** Why a cell was added. */
export type Purpose = 'tie' | 'buffer' | 'clock' | 'hold';

/** By the name of the cell. */
export type Ledger = ReadonlyMap<string, Purpose>;

const LABELS = {
  tie: 'Tie cells',
  buffer: 'Buffers and inverters',
  clock: 'Clock buffers',
  hold: 'Hold buffers',
  resized: 'Cells resized',
  removed: 'Buffers and inverters removed',
};
type Change = keyof typeof LABELS;

/** The cells that repairs added. Its measures are `repair.tie`, `repair.clock` and so on, and `repair.area`. */
export const REPAIRS = defineArtifact<Ledger>({
  name: 'repairs',
  measures: [...Object.keys(LABELS), 'area'].map((name) => `repair.${name}`),
  check(ledger, { design, artifacts }) {
    const changes = tally(INPUT_NETLIST.of({ artifacts }) ?? design, design, ledger);
    const counts = [...changes].map(([change, { cells }]) => [`repair.${change}`, cells]);
    const area = [...changes.values()].reduce((sum, change) => sum + change.area, 0);
    return { violations: [], measures: { ...Object.fromEntries(counts), 'repair.area': area } };
  },
});

/** How many cells each kind of change took, and how many square microns it added. */
function tally(before: Design, after: Design, ledger: Ledger): Map<Change, { cells: number; area: number }> {
  const changes = new Map((Object.keys(LABELS) as Change[]).map((change) => [change, { cells: 0, area: 0 }]));
  const count = (change: Change, area: number): void => {
    const entry = changes.get(change) as { cells: number; area: number };
    entry.cells++;
    entry.area += area;
  };
  const old = instancesOf(before);
  const now = instancesOf(after);
  for (const [name, { master, area }] of now) {
    const was = old.get(name);
    const purpose = ledger.get(name);
    if (was && was.master !== master) count('resized', area - was.area);
    else if (!was && purpose) count(purpose, area);
  }
  for (const [name, { area }] of old) if (!now.has(name)) count('removed', -area);
  return changes;
}

function instancesOf({ cells, library, units }: Design): Map<string, { master: string; area: number }> {
  const instances = new Map<string, { master: string; area: number }>();
  cells.names.forEach((name, cell) => {
    const master = library.masters[cells.master[cell]];
    if (master?.kind !== 'core' || cells.kind[cell] === CellKind.Port) return;
    instances.set(name, { master: master.name, area: (master.width * master.height) / units.scale ** 2 });
  });
  return instances;
}

/** For the report. Undefined if nothing changed. */
export function changesTable(
  title: string,
  before: Design,
  after: Design,
  ledger: Ledger,
): Table | undefined {
  const rows = [...tally(before, after, ledger)]
    .filter(([, { cells }]) => cells > 0)
    .map(([change, { cells, area }]) => [LABELS[change], cells, Math.round(10 * area) / 10]);
  return rows.length > 0
    ? { kind: 'table', title, header: ['Change', 'Cells', 'Area added (µm²)'], rows }
    : undefined;
}
