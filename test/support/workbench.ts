import { run, withProcessFiles } from 'cellwright';
import { expect } from 'vitest';
import { openSources } from '../../packages/cli/dist/view/open.js';
import { Workbench } from '../../packages/cli/dist/view/workbench.js';
import { multiplier } from '../src/examples/multiplier.js';
import { netlistFiles } from '../src/examples/netlist.js';
import { demoProcess } from '../src/examples/process/index.js';
import { tempFolder } from './folders.js';
import { saved } from './readers.js';

export const UNEDITED = { cells: [], locks: [], removed: [], added: [] };
const supervision = { signal: new AbortController().signal, onEvent() {}, onOutput() {} };

/** The server's side of a viewer on a small multiplier, laid out by `preset`. */
export async function viewed(preset: string) {
  const [pdk] = saved(demoProcess());
  const files = await withProcessFiles(saved(netlistFiles(multiplier(2).design, 5)), { pdk });
  const out = tempFolder();
  await run({ files, out, config: preset, threads: 1 });
  const bench = new Workbench(await openSources({ files: [out] }), { supervision });
  const lastOf = (index: number) => bench.layout(index, bench.catalog().runs[index].stages.length - 1);
  const continued = async (edits: object, name: string) => {
    const index = await bench.continueWith(0, edits, name);
    while (bench.catalog().runs[index].progress) await bench.changed();
    expect(bench.catalog().runs[index].problem, name).toBeUndefined();
    return lastOf(index);
  };
  return { files, out, bench, layout: lastOf(0), continued };
}

export function poseOf({ design, placement }, name: string) {
  const cell = design.cells.names.indexOf(name);
  return { x: placement.x[cell], y: placement.y[cell], orientation: placement.orientation[cell] };
}
