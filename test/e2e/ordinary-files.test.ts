import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { hpwl, overlaps } from '@cellwright/model';
import { check, run } from 'cellwright';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../src/paths.js';
import { parseGuides } from '../support/guides.js';
import { connections, joinedPins } from '../support/netlists.js';
import { saved } from '../support/readers.js';
import { defWith, gate, LEFS, section } from '../support/silicon.js';

const CASES = join(ROOT, 'test/cases');

/** The files of a case. Those without a t.lef share one. */
function filesOf(name: string) {
  const files = readdirSync(join(CASES, name)).map((file) => join(CASES, name, file));
  return existsSync(join(CASES, name, 't.lef')) ? files : [join(CASES, 'small.lef'), ...files];
}

async function ran(files: string | string[], flow?: unknown[], set: string[] = []) {
  const warnings: string[] = [];
  const result = await run({
    files: typeof files === 'string' ? filesOf(files) : files,
    config: flow ? { flow } : { extends: 'default', options: { 'cold-annealing': { moves: 10 } } },
    set,
    threads: 1,
    onEvent: (event) => event.type === 'warning' && warnings.push(event.message),
  });
  const text = (name = 'placement.def') =>
    Buffer.from(result.files.find((file) => file.name === name)!.content).toString();
  return { ...result, warnings, text };
}

const QUICK = ['nesterov', 'abacus'];

describe('connections', () => {
  test.each([
    ['ascending-bus', ['a[0] m.D[0]', 'a[1] m.D[1]', 'm.Z y']],
    ['assign-ports', ['a b.A', 'b.Z y z']],
    ['v-delay', ['a b.A', 'b.Z y']],
    ['v-escbus-clash', ['a[0] b.A', 'a\\[0\\] b.B', 'b.Z y']],
    ['v-portexpr', ['a s/g.A s/g.B', 's/g.Z y']],
    ['v-power-nolefuse', ['VDD b.B', 'a b.A', 'b.Z y']],
    ['v-signed', ['a b.A', 'b.Z y']],
    ['v-tri0', ['a b.A', 'b.Z y']],
  ])('%s is wired as it says, and so is the DEF that is written', async (name, expected) => {
    const { design, text } = await ran(name, []);
    expect(joinedPins(design)).toEqual(expected);
    const back = await ran(
      [...filesOf(name).filter((file) => file.endsWith('.lef')), ...saved({ 'out.def': text() })],
      [],
    );
    expect(connections(back.design)).toEqual(connections(design));
  });

  test("names are written with the DEF's own characters, and check agrees with the run", async () => {
    const result = await ran('busbit-verilog', QUICK);
    expect(result.text()).toContain('( PIN a<0> )');
    const [placement] = saved({ 'out.def': result.text() });
    const alone = await check({ files: [join(CASES, 'small.lef'), placement] });
    const beside = await check({ files: filesOf('busbit-verilog'), placement });
    for (const verdict of [alone, beside])
      expect(verdict).toMatchObject({ legal: true, hpwl: hpwl(result.design, result.state.placement) });
  });

  test('check refuses a DEF whose PINS and NETS disagree', async () => {
    const [placement] = saved({
      'out.def': (await ran('assign-ports', QUICK)).text().replace('z + NET y', 'z + NET z'),
    });
    await expect(check({ files: filesOf('assign-ports'), placement })).rejects.toMatchObject({
      code: 'pin-on-two-nets',
    });
  });

  test('the time limit ends the flattening of a hierarchy that doubles twenty times', async () => {
    const levels = Array.from(
      { length: 21 },
      (_, at) => `module m${at}; ${at ? `m${at - 1}` : 'INV'} a (), b (); endmodule`,
    );
    const files = saved({ ...LEFS, 'd.v': levels.join('\n') });
    await expect(run({ files, config: { flow: [], timeLimit: 0.01 } })).rejects.toMatchObject({
      code: 'time-limit',
    });
  });
});

describe('guides', () => {
  const guidesOf = async (name: string) =>
    parseGuides((await ran(name, [...QUICK, 'maze-router'])).text('route.guide'));

  test('name nets as the DEF does', async () => {
    expect([...(await guidesOf('busbit-guide')).keys()]).toContain('a<0>');
  });

  test("are in the LEF's units", async () => {
    const boxes = [...(await guidesOf('guide-units')).values()].flat();
    expect(Math.max(...boxes.flatMap(({ x1, y1 }) => [x1, y1]))).toBeGreaterThan(12_000);
    expect(boxes.filter(({ x1, y1 }) => Math.max(x1, y1) > 24_000)).toEqual([]);
  });

  test('and ports keep off the back of the wafer', async () => {
    const layers = [...(await guidesOf('backside')).values()].flat().map(({ layer }) => layer);
    expect([...new Set(layers)].sort()).toEqual(['m1', 'm2', 'm3']);
  });
});

describe('ports', () => {
  const metalOf = ({ design, state: { placement } }) =>
    [...design.ports].map(
      ([
        cell,
        {
          shapes: [shape],
        },
      ]) => ({
        layer: shape.layer,
        ...{ x0: placement.x[cell] + shape.x0, x1: placement.x[cell] + shape.x1 },
        ...{ y0: placement.y[cell] + shape.y0, y1: placement.y[cell] + shape.y1 },
      }),
    );

  test('keep clear of power metal', async () => {
    for (const port of metalOf(await ran('pin-on-stripe'))) {
      expect(port.layer).toBe('m3');
      expect(overlaps(port, { x0: 0, y0: 0, x1: 12_000, y1: 9100 })).toBe(false);
    }
  });

  test('keep their layers when a later LEF names those again', async () => {
    const result = await ran('l-relayer', []);
    expect(result.design.tracks!.flatMap(({ layers }) => layers)).toEqual(['m1', 'm2', 'm3', 'm4']);
    expect(metalOf(result).map(({ layer }) => layer)).not.toContain('m1');
  });

  test('lie just above the rails of most cells, whatever one odd cell has', async () => {
    const probe = gate('PROBE', 1, 2, ['A']).replace(/(USE GROUND ;\s+PORT LAYER) m1/, '$1 m3');
    const tech = 'LAYER m4 TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 2 ; WIDTH 1 ; END m4';
    const def = defWith(2, 20, section('PINS', ['a + NET a']));
    const files = saved({ ...LEFS, 'more.lef': `${tech}\n${probe}`, 'd.def': def });
    expect(metalOf(await ran(files, [], ['io-pins.edges=[top]']))[0].layer).toBe('m2');
  });
});

describe('rows and macros', () => {
  test('rows whose sites overlap are refused', () =>
    expect(ran('row-step')).rejects.toMatchObject({ code: 'bad-row', line: 7 }));

  test('a fixed macro off the manufacturing grid is a caveat', async () => {
    expect((await ran('macro-off-grid', QUICK)).metrics.caveats).toEqual([
      expect.stringContaining('off the manufacturing grid of 5'),
    ]);
  });

  test.each(['d.def', 'd.v'])('macroHalo keeps cells away from the macros of a %s', async (name) => {
    const cells = Array.from({ length: 30 }, (_, at) => at);
    const text = {
      'd.def': defWith(
        6,
        60,
        section('COMPONENTS', ['r RAM', ...cells.map((at) => `c${at} INV`)]) +
          section('NETS', [`n ( r D[0] ) ( * A )`]),
      ),
      'd.v': `module top; RAM r (.D({n, n})); ${cells.map((at) => `INV c${at} (.A(n));`).join(' ')} endmodule`,
    }[name]!;
    const { legal, state } = await ran(saved({ ...LEFS, [name]: text }), undefined, ['lefdef.macroHalo=1.5']);
    const { x, y } = state.placement;
    const halo = { x0: x[0] - 1500, y0: y[0] - 1500, x1: x[0] + 7500, y1: y[0] + 6500 };
    const inside = cells.filter((at) =>
      overlaps(halo, { x0: x[at + 1], y0: y[at + 1], x1: x[at + 1] + 400, y1: y[at + 1] + 2000 }),
    );
    expect([legal, inside]).toEqual([true, []]);
  });
});
