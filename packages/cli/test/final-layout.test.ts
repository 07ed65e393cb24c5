import { readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from '@cellwright/model/plain';
import { expect, test } from 'vitest';
import { multiplier } from '../../../test/src/examples/multiplier.js';
import { netlistFiles } from '../../../test/src/examples/netlist.js';
import { demoProcess } from '../../../test/src/examples/process/index.js';
import { cellwright } from '../../../test/support/cli.js';
import { tempFolder } from '../../../test/support/folders.js';
import { saved } from '../../../test/support/readers.js';
import { Recording } from '../src/output/recording.js';
import { run } from '../src/run.js';
import { comparedRuns } from '../src/view/compared.js';
import { RecordedRun } from '../src/view/recorded.js';
import { layoutOf } from '../src/view/source.js';

test("a routed run's stored layout is that of its last stage, and either serves without the other", async () => {
  const out = tempFolder();
  const files = saved({ ...demoProcess(), ...netlistFiles(multiplier(2).design, 5) });
  await run({ files, out, config: { extends: 'tapeout', remove: ['report'] }, threads: 1 });
  const { stages, final } = new Recording(out).index();
  const last = () => layoutOf(RecordedRun.open(out), stages.length - 1);
  const stored = last();
  const folder = join(out, '.view');
  expect(readdirSync(folder)).toContain(final!.key);

  const aside = join(out, 'aside');
  renameSync(join(folder, final!.key), aside);
  expect(Buffer.concat(encode(last())).equals(Buffer.concat(encode(stored)))).toBe(true);
  renameSync(aside, join(folder, final!.key));
  for (const { key } of stages) rmSync(join(folder, key), { force: true });
  expect(last().routes!.vias.count).toBe(stored.routes!.vias.count);
});

test("a comparison keeps each run's routes for the viewer", async () => {
  const cwd = tempFolder({ ...demoProcess(), ...netlistFiles(multiplier(2).design, 5) });
  const names = readdirSync(cwd);
  writeFileSync(
    join(cwd, 'e.json'),
    JSON.stringify({ designs: [{ name: 'm', files: names }], configs: ['tapeout'], seeds: 1 }),
  );
  const { stderr } = await cellwright(['compare', 'e.json', '--out', 'ab'], { cwd });
  const [source] = await comparedRuns(join(cwd, 'ab'));
  expect(layoutOf(source, 1).routes!.vias.count, stderr).toBeGreaterThan(10);
});
