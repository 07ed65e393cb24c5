import { crc32 } from 'node:zlib';
import { CellwrightError, checkFixedCells, compareNetlists, describeViolations } from '@cellwright/design';
import { ExitCode, followPlacement, whyMissing } from '@cellwright/design';
import type { Definitions, Design, Metric, Placement, Problem } from '@cellwright/design';
import { rulesOf } from './plugin.js';
import type { Plugin, StagePlugin } from './plugin.js';
import type { StageResult } from './stage.js';
import type { Snapshot } from './state.js';

export function brokenContract(plugin: Plugin, cause: string): CellwrightError {
  return new CellwrightError({
    code: 'broken-contract',
    message: `Plugin "${plugin.id}" ${cause}.`,
    remedy: "Report this to the plugin's author. @cellwright/testkit finds such faults.",
    exitCode: ExitCode.NoLegalResult,
  });
}

/** A checksum of the arrays that stages receive. Typed arrays cannot be frozen, so writes are found afterwards. */
export function fingerprint({ cells, nets, pins }: Design, placement: Placement): number {
  let hash = 0;
  for (const array of [cells, nets, pins, placement].flatMap(Object.values)) {
    if (ArrayBuffer.isView(array) && array.byteLength > 0) hash = crc32(array as Uint8Array, hash);
  }
  return hash;
}

/** Throws if the stage did more than its declaration allows. */
export function checkRights(plugin: StagePlugin, before: Snapshot, result: StageResult): void {
  const { design = before.design, placement = before.state.placement } = result;
  const { changes = [] } = plugin;
  const edits = changes.includes('netlist');
  const renumbered =
    design !== before.design &&
    before.design.cells.names.some((name, cell) => design.cells.names[cell] !== name);
  if (design !== before.design && !edits && !changes.includes('design'))
    throw brokenContract(plugin, 'returned a design without declaring so');
  if (renumbered && !edits)
    throw brokenContract(plugin, 'removed or renumbered cells without declaring "netlist" in "changes"');
  checkShape(plugin, design, placement);
  // Where the old cells now are. One that was removed counts as having stayed.
  const old = before.state.placement;
  const now = renumbered
    ? followPlacement(placement, compareNetlists(design, before.design), old)
    : placement;
  const stayed = (key: keyof Placement): boolean =>
    old[key].every((value, cell) => Object.is(value, now[key][cell]));
  if (
    placement !== old &&
    !rulesOf(plugin).moves &&
    !(edits && stayed('x') && stayed('y') && stayed('orientation'))
  )
    throw brokenContract(plugin, `returned a placement, which a ${plugin.kind} must declare in "changes"`);
  const moved = checkFixedCells(before.design, old, now);
  if (moved.length > 0 && !changes.includes('fixed-cells')) {
    throw brokenContract(plugin, `moved fixed cells: ${describeViolations(moved)}`);
  }
  checkFileNames(plugin, result.files);
}

export function checkFileNames(plugin: Plugin, files: StageResult['files'] = []): void {
  const badName = files.find(({ name }) => !/^[^./\\][^/\\]*$/.test(name));
  if (badName)
    throw brokenContract(plugin, `named an output "${badName.name}", which is not a plain file name`);
}

export function checkShape(plugin: Plugin, design: Design, { x, y, orientation }: Placement): void {
  const typed = x instanceof Float64Array && y instanceof Float64Array && orientation instanceof Uint8Array;
  if (!typed || [x, y, orientation].some((array) => array.length !== design.cells.count)) {
    throw brokenContract(plugin, 'returned a placement that is not three typed arrays with one entry a cell');
  }
}

/** The first thing that the stage claimed to provide or resolve and did not. */
export function missedGoal(
  plugin: StagePlugin,
  { design, state }: Snapshot,
  definitions: Definitions,
): Problem | undefined {
  const missed = (cause: string): Problem => ({
    code: 'unkept-promise',
    message: `Plugin "${plugin.id}" should ${cause}.`,
    remedy: `Try another ${plugin.kind}, or give the design more room.`,
  });
  const layout = { design, ...state };
  for (const fact of rulesOf(plugin).provides) {
    const cause = whyMissing(fact, layout);
    if (cause) return missed(`provide ${fact}, but: ${cause}`);
  }
  const left = plugin.resolves?.find((feature) => definitions.featuresOf(layout).has(feature));
  return left && missed(`leave no ${definitions.describeFeature(left)}, but did`);
}

/** Joins each reported value to its declared unit and sense. */
export function describeMetrics(plugin: Plugin, values: StageResult['metrics'] = {}): Record<string, Metric> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => {
      const info = plugin.metrics?.[name];
      if (!info)
        throw brokenContract(plugin, `reported the metric "${name}" without declaring it in "metrics"`);
      if (typeof value !== 'number' || Number.isNaN(value))
        throw brokenContract(plugin, `must report numbers, but its metric "${name}" is ${String(value)}`);
      return [name, { value, ...info }];
    }),
  );
}
