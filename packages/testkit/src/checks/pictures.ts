import { rulesOf, STAGE_KINDS } from '@cellwright/kernel';
import type { KindRules, RunEvent, StagePlugin } from '@cellwright/kernel';
import { checkFixedCells, describeViolations } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import type { Bench, Prepared, Trial } from '../bench.js';
import { ensure } from '../setup.js';

/** A stage that reports its progress more often than this is long. A placer that version 0.1.0 scaffolded is not. */
const FEW_REPORTS = 40;

/** A run as a viewer sees it. */
export interface Watched extends Trial {
  readonly reports: number;
  readonly pictures: readonly Placement[];
}

/** Like a viewer, it asks for some of the pictures only: at the first report, the second, the fourth and so on. */
export async function watch(bench: Bench, input: Prepared): Promise<Watched> {
  const pictures: Placement[] = [];
  let reports = 0;
  const onEvent = (event: RunEvent): void => {
    if (event.type !== 'progress') return;
    reports++;
    if (event.snapshot && reports >= 2 ** pictures.length) pictures.push(structuredClone(event.snapshot()));
  };
  const trial = await bench.run(input, { onEvent });
  return { ...trial, reports, pictures };
}

/** Whether its work is to move cells. A router's is not, and a picture cannot show a netlist that is changing. */
export function owesPictures(plugin: StagePlugin): boolean {
  const kinds: Readonly<Record<string, KindRules>> = STAGE_KINDS;
  return (kinds[plugin.kind] ?? rulesOf(plugin)).moves && !plugin.changes?.includes('netlist');
}

export function ensurePictures(
  { name, before, result, reports, pictures }: Watched,
  plugin: StagePlugin,
): void {
  ensure(
    pictures.length > 0 || reports <= FEW_REPORTS || !result?.placement,
    `On "${name}", it reported progress ${reports} times and sent no picture; give those events a "snapshot".`,
  );
  const { design, state } = before;
  for (const picture of pictures) {
    ensure(
      [picture.x, picture.y, picture.orientation].every((column) => column?.length === design.cells.count),
      `On "${name}", it sent a picture that does not have one entry a cell.`,
    );
    const moved = plugin.changes?.includes('fixed-cells')
      ? []
      : checkFixedCells(design, state.placement, picture);
    ensure(moved.length === 0, `On "${name}", a picture has ${describeViolations(moved)}.`);
  }
}
