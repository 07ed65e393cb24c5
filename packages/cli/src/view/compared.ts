import { resolve } from 'node:path';
import { Comparison } from '@cellwright/experiment';
import type { RunRow } from '@cellwright/experiment';
import { CellwrightError } from '@cellwright/kernel';
import type { Snapshot } from '@cellwright/kernel';
import { Definitions, ROUTES, WIRES } from '@cellwright/model';
import type { ResolvedConfig } from '../config/resolved.js';
import { configParts, identityOf } from './source.js';
import type { Source } from './source.js';

/** A comparison may have hundreds of runs, of which two are on screen. */
const RUNS_IN_MEMORY = 4;

/** Each run of a comparison that left a layout, as its input and its result. */
export async function comparedRuns(folder: string): Promise<Source[]> {
  const comparison = await Comparison.open(folder);
  const { runs, designs, variants, seeds } = comparison.results;
  const cwd = resolve(folder);

  const loaded = new Map<RunRow, Snapshot[]>();
  const snapshotsOf = (row: RunRow): Snapshot[] => {
    const snapshots = loaded.get(row) ?? load(comparison, row, folder);
    loaded.delete(row);
    loaded.set(row, snapshots);
    if (loaded.size > RUNS_IN_MEMORY) loaded.delete([...loaded.keys()][0]);
    return snapshots;
  };

  const sourceOf = (row: RunRow): Source => {
    const label = [designs.length > 1 && row.design, row.variant, seeds > 1 && `seed ${row.seed}`]
      .filter(Boolean)
      .join(' · ');
    const metrics = Object.entries(row.claims).map(([name, value]) => ({
      name,
      value: value ?? NaN,
      unit: '',
    }));
    const result = {
      name: 'result',
      hpwl: row.hpwl ?? undefined,
      seconds: row.seconds ?? undefined,
      metrics,
    };
    const stages = [{ name: 'input', metrics: [] }, result];
    const files =
      designs.find(({ name }) => name === row.design)?.files.map((file) => resolve(cwd, file)) ?? [];
    const config = variants.find(({ name }) => name === row.variant)?.config as ResolvedConfig | undefined;
    const identity = identityOf([folder], [label, row.keys.layout]);
    return {
      folder,
      summary: () => ({ label, design: row.design, stages, problem: row.failure?.message, identity }),
      snapshot: (stage) => snapshotsOf(row)[stage],
      origin: async () => ({ files, sources: files, cwd, ...configParts({ ...config, seed: row.seed }) }),
    };
  };
  return runs.filter(({ keys }) => keys.layout).map(sourceOf);
}

function load(comparison: Comparison, row: RunRow, folder: string): Snapshot[] {
  const [input, layout] = [comparison.inputOf(row), comparison.layoutOf(row)];
  if (input && layout) {
    const { design, placement, figures, wires, routes } = layout;
    // The input's own routes belong to the input's placement.
    const made = { ...(wires && { [WIRES]: wires }), ...(routes && ROUTES.holding(routes)) };
    const artifacts = new Definitions().carry(input.state.artifacts, { moved: true, made });
    return [input, { ...input, design, figures, state: { placement, artifacts } }];
  }
  throw new CellwrightError({
    code: 'bad-results',
    file: folder,
    message: "This run's layout is no longer in the comparison's store.",
    remedy: 'Run the comparison again.',
  });
}
