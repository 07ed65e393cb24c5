import { crc32 } from 'node:zlib';
import { checkFixedCells, describeViolations, designFeatures, FEATURES, wiresOf } from '@cellwright/design';
import type { Design, Placement } from '@cellwright/design';
import { CellwrightError, ExitCode } from './errors.js';
import type { Problem } from './errors.js';
import { objectionTo } from './facts.js';
import { rulesOf } from './plugin.js';
import type { Plugin, StagePlugin } from './plugin.js';
import type { StageResult } from './stage.js';
import type { Metric, Snapshot } from './state.js';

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
  if (design !== before.design) {
    if (!plugin.changes?.includes('design'))
      throw brokenContract(plugin, 'returned a design without declaring so');
    if (before.design.cells.names.some((name, cell) => design.cells.names[cell] !== name)) {
      throw brokenContract(plugin, 'removed or renumbered cells');
    }
  }
  if (placement !== before.state.placement && !rulesOf(plugin).moves) {
    throw brokenContract(plugin, `returned a placement, which a ${plugin.kind} must declare in "changes"`);
  }
  checkShape(plugin, design, placement);
  const moved = checkFixedCells(before.design, before.state.placement, placement);
  if (moved.length > 0 && !plugin.changes?.includes('fixed-cells')) {
    throw brokenContract(plugin, `moved fixed cells: ${describeViolations(moved)}`);
  }
  checkFileNames(plugin, result.files);
  checkWireLists(plugin, result.artifacts);
}

/** The kernel judges this artifact itself, so it must be able to read it. */
function checkWireLists(plugin: Plugin, artifacts: StageResult['artifacts'] = {}): void {
  const wires = wiresOf(artifacts);
  const lists = ['layers', 'cuts', 'segments', 'vias', 'channels'] as const;
  const missing = wires && lists.find((name) => !Array.isArray(wires[name]));
  if (missing) throw brokenContract(plugin, `returned "wires" without the list "${missing}"`);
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
export function unkeptPromise(plugin: StagePlugin, { design, state }: Snapshot): Problem | undefined {
  const unkept = (cause: string): Problem => ({
    code: 'unkept-promise',
    message: `Plugin "${plugin.id}" should ${cause}.`,
    remedy: `Try another ${plugin.kind}, or give the design more room.`,
  });
  for (const fact of rulesOf(plugin).provides) {
    const objection = objectionTo(fact, design, state);
    if (objection) return unkept(`provide ${fact}, but: ${objection}`);
  }
  const left = plugin.resolves?.find((feature) => designFeatures(design, state.placement).has(feature));
  return left && unkept(`leave no ${FEATURES[left]}, but did`);
}

/** Joins each reported value to its declared unit and sense. */
export function describeMetrics(plugin: Plugin, values: StageResult['metrics'] = {}): Record<string, Metric> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => {
      const info = plugin.metrics?.[name];
      if (!info)
        throw brokenContract(plugin, `reported the metric "${name}" without declaring it in "metrics"`);
      return [name, { value, ...info }];
    }),
  );
}
