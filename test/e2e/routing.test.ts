import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, run } from 'cellwright';
import { expect, test } from 'vitest';
import { ROOT } from '../src/paths.js';
import { readText, tempFolder } from '../support/folders.js';

const CHIP = join(ROOT, 'plugins/formats/yal/test/chip.yal');

test.each(['standard-cell', 'gate-array'])(
  '%s routes a YAL chip, draws it, and check agrees',
  async (config) => {
    const out = tempFolder();
    const { metrics } = await run({ files: [CHIP], config, out, threads: 1 });
    expect(metrics).toMatchObject({
      legal: true,
      tracks: metrics.routing!.tracks,
      routing: { opens: 0, shorts: 0 },
    });
    expect(readText(out, 'report.html')).toContain('METAL1');
    const checked = await check({ files: [CHIP], placement: join(out, 'placement.pl') });
    expect(checked).toMatchObject({ legal: true, tracks: metrics.tracks });
  },
);

test('a bare channel picks its preset, and check finds what is then done to its wires', async () => {
  const cwd = tempFolder({ 'a.channel': '1 0 2\n2 0 1\n' });
  const files = ['a.channel'];
  expect((await run({ files, cwd, out: 'out' })).metrics).toMatchObject({ legal: true, tracks: 3 });

  const stored = JSON.parse(readText(cwd, 'out/wires.json'));
  const checkWith = (change: object) => {
    writeFileSync(join(cwd, 'edited.json'), JSON.stringify({ ...stored, ...change }));
    return check({ files, cwd, wires: 'edited.json' });
  };
  const [one, two] = stored.nets;
  expect(await checkWith({ nets: [one, { ...two, vias: [] }] })).toMatchObject({
    legal: false,
    violations: [{ kind: 'open', examples: ['2'] }],
  });
  expect(
    (await checkWith({ nets: [one, { ...two, vias: [...two.vias, one.vias[0]] }] })).routing,
  ).toMatchObject({ opens: 0, shorts: 1 });
  await expect(checkWith({ cells: [] })).rejects.toMatchObject({ code: 'bad-wires' });
});

test('pins inside a cell may share a column, and terminals that would touch are narrowed', async () => {
  const cwd = tempFolder({
    'd.yal': `MODULE gate; TYPE STANDARD; DIMENSIONS 6 0 6 20 0 20 0 0; IOLIST;
      a B 1 5 2 METAL2; b B 3 5 2 METAL2; c B 1 15 2 METAL2; d B 3 15 2 METAL2; ENDIOLIST; ENDMODULE;
      MODULE top; TYPE PARENT; IOLIST; ENDIOLIST;
      NETWORK; u gate n1 n2 n3 n4; v gate n4 n3 n5 n6; w gate n6 n1 n2 n5; ENDNETWORK; ENDMODULE;`,
  });
  const { metrics } = await run({ files: ['d.yal'], config: 'standard-cell', cwd, threads: 1 });
  expect(metrics).toMatchObject({ legal: true, routing: { opens: 0, shorts: 0, spacing: 0 } });
  expect(metrics.warnings.join()).toContain('taken to be 1 wide');
});
