import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hpwl, overlaps, pinX, pinY } from '@cellwright/model';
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

  test('check says what it could not read in the file that it judges', async () => {
    const def = (await ran('assign-ports', QUICK)).text().replace('( PIN a )', '$& + ROUTED m1 ( 0 0 ) lost');
    const { caveats } = await check({
      files: filesOf('assign-ports'),
      placement: saved({ 'out.def': def })[0],
    });
    expect(caveats).toEqual([expect.stringContaining('"lost"')]);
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
    const { design, state, text } = await ran('guide-units', [...QUICK, 'maze-router']);
    const guides = parseGuides(text('route.guide'));
    const uncovered = [...design.pins.net.keys()].filter((pin) => {
      const [x, y] = [pinX, pinY].map((at) => 2 * at(design, state.placement, pin));
      const boxes = guides.get(design.nets.names[design.pins.net[pin]])!;
      return !boxes.some(({ x0, y0, x1, y1 }) => x0 <= x && x <= x1 && y0 <= y && y <= y1);
    });
    expect([design.pins.count, uncovered]).toEqual([8, []]);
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

  test('FIRSTLASTPITCH makes tracks that repeat with the rows', async () => {
    const layer = 'LAYER m3 PROPERTY LEF58_PITCH "PITCH 0.4 FIRSTLASTPITCH 0.6 ;" ; END m3';
    const { design } = await ran(
      saved({ ...LEFS, 'more.lef': layer, 'd.v': 'module m; INV i (); endmodule' }),
      [],
    );
    const tracks = design.tracks!.filter(({ layers }) => layers[0] === 'm3');
    const inRow = tracks.map(({ start, step }) => (((start - design.rows[0].y) % step) + step) % step);
    const microns = (length: number) => length / design.units.scale;
    expect(inRow.map(microns)).toEqual([0, 0.6, 1, 1.4]);
    expect(tracks.map(({ step }) => microns(step))).toEqual([2, 2, 2, 2]);
  });

  test('a floorplanner puts macros on the manufacturing grid', async () => {
    const def = defWith(
      8,
      70,
      section('COMPONENTS', ['a RAM', 'b RAM']) + section('NETS', ['n ( a D[0] ) ( b D[1] )']),
    );
    const { legal, state } = await ran(saved({ ...LEFS, 'd.def': def.replace('18000', '18003') }), ['ftafp']);
    expect([legal, ...state.placement.x.map((x) => x % 5)]).toEqual([true, 0, 0]);
  });

  test.each([
    { 'd.def': defWith(4, 20, section('COMPONENTS', ['a INV', 'b HIGH'])) },
    { 'd.v': 'module m; INV a (); HIGH b (); endmodule' },
    { 'd.v': 'module m; INV a (); HIGH b (); endmodule', 'd.def': defWith(4, 20, '') },
  ])('cells of a site that has no rows are a caveat (%#)', async (files) => {
    const lef = `SITE high SIZE 0.2 BY 3 ; END high\n${gate('HIGH', 0.4, 3, ['A']).replace('SITE unit', 'SITE high')}`;
    const { metrics } = await ran(saved({ ...LEFS, 'high.lef': lef, ...files }), []);
    expect(metrics.caveats).toEqual([expect.stringContaining('"b" are of site "high"')]);
  });

  test('a two-row cell without rails stands on any two rows', async () => {
    expect((await ran('tall-no-rails', ['abacus'])).legal).toBe(true);
  });

  test.each([
    ['default', undefined],
    [
      'tetris and the greedy placers',
      ['nesterov', 'tetris', 'global-swap', 'matching', 'reorder', 'shift', 'flip'],
    ],
  ])('%s keeps each cell on a row of its own site', async (_, flow) => {
    const twin = gate('TWIN', 0.4, 2, ['A']).replace('SITE unit', 'SITE twin');
    const cells = Array.from({ length: 60 }, (_, at) => `c${at} ${at % 3 ? 'INV' : 'TWIN'}`);
    const nets = cells.slice(1).map((_, at) => `n${at} ( c${at} Y ) ( c${at + 1} A )`);
    const def = defWith(6, 30, section('COMPONENTS', cells) + section('NETS', nets)).replace(
      /(r[14]) unit/g,
      '$1 twin',
    );
    const twins = saved({ ...LEFS, 'twin.lef': `SITE twin SIZE 0.2 BY 2 ; END twin\n${twin}`, 'd.def': def });
    for (const files of [twins, 'hybrid-rows']) {
      const { design, state, legal } = await ran(files, flow);
      const strays = design.cells.names.filter((_, cell) => {
        const master = design.library.masters[design.cells.master[cell]];
        return master && master.site !== design.rows.find(({ y }) => y === state.placement.y[cell])!.site;
      });
      expect([legal, strays]).toEqual([true, []]);
    }
  });

  test.each([
    ['wrong-site', 'hybrid-rows', 'u0 BUF ;', 'u0 BUF + PLACED ( 2000 2000 ) N ;'],
    ['off-grid', 'macro-off-track', 'u5 RAM ;', 'u5 RAM + PLACED ( 6001 6000 ) N ;'],
  ])('check finds %s', async (kind, name, from, to) => {
    const def = readFileSync(join(CASES, name, 'd.def'), 'utf8').replace(from, to);
    const { violations } = await check({ files: [join(CASES, name, 't.lef'), ...saved({ 'd.def': def })] });
    expect(violations).toContainEqual(expect.objectContaining({ kind }));
  });

  test('a macro that fits only on its side is turned, if it may be', async () => {
    const turned = await ran('macro-must-turn');
    expect([turned.legal, turned.text()]).toEqual([true, expect.stringMatching(/m RAM \+ PLACED .* [EW] ;/)]);
    const lef = readFileSync(join(CASES, 'macro-must-turn/t.lef'), 'utf8').replace(' R90', '');
    const { failure } = await ran([...saved({ 't.lef': lef }), join(CASES, 'macro-must-turn/d.def')]);
    expect(failure!.message).toContain('fits only on its side');
  });

  test("a macro's pins are put on the tracks", async () => {
    const { legal, design, state, warnings } = await ran('macro-off-track');
    // The pins are 2000 above the macro's edge, and the tracks are at 100 and every 200 from there.
    expect([legal, state.placement.y[design.cells.names.indexOf('u5')] % 200, warnings]).toEqual([
      true,
      100,
      [],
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
