import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import {
  boxAround,
  cellRect,
  copyPlacement,
  drawMasks,
  masksOf,
  MaskTree,
  onGrid,
  Orientation,
  pinShapes,
} from '@cellwright/model';
import { routedSample, runPlugin, sampleBlocks, sampleDesign, testPlugin } from '@cellwright/testkit';
import { Source } from '@cellwright/text';
import type { Emit } from '@cellwright/text';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expectMutantsHandled, readWith, RESPELLINGS, saved } from '../../../../test/support/readers.js';
import plugins from '../src/index.js';
import { layerNames } from '../src/layers.js';
import { parseCif } from '../src/parse.js';

const [writer, reader] = plugins;
const path = fileURLToPath(new URL('sampler.cif', import.meta.url));
const SAMPLER = readFileSync(path, 'utf8');

testPlugin(writer, { designs: [sampleDesign({ cells: 30 }), sampleBlocks({ concave: 2 }), routedSample()] });
testPlugin(reader, { files: [path] });

const read = (text) => readWith([reader], saved({ 'a.cif': text }));
const parse = (text, emit: Emit = () => {}) => parseCif(new Source('a.cif', text), 'a', emit);
const flat = (layout) => new MaskTree(layout).flatten(layout.symbols.length - 1);
/** In the file's hundredths of a micron. */
const boxes = (text) =>
  flat(parse(text)).map(({ points }) => Object.values(boxAround(points)).map((at) => at / 10));

/** What a layout draws, whatever its hierarchy and order, to the nanometre. */
function picture(layout) {
  const { symbols } = onGrid({ ...layout, symbols: [{ name: '', calls: [], shapes: flat(layout) }] }, 1000);
  return symbols[0].shapes.map((shape) => JSON.stringify([shape.layer, boxAround(shape.points)])).sort();
}

describe('reading', () => {
  const unit = 'DS 1; L A; B 4 2 2 1; DF;';

  it.each([
    ['', [0, 0, 4, 2]],
    ['MX', [-4, 0, 0, 2]],
    ['M Y', [0, -2, 4, 0]],
    ['R 0 7', [-2, 0, 0, 4]],
    ['T 10 0 R 0 1', [-2, 10, 0, 14]],
    ['R 0 1 T 10 0', [8, 0, 10, 4]],
    ['R 0 1 MX', [0, 0, 2, 4]],
    ['MX R 0 1', [-2, -4, 0, 0]],
    ['R 1 1 R 1 1', [-2, 0, 0, 4]],
  ])('applies the steps of "C 1 %s" in order', (steps, box) => {
    expect(boxes(`${unit} C 1 ${steps}; E`)[0]).toEqual(box.map((at) => expect.closeTo(at, 9)));
  });

  it("scales a symbol's own numbers, but not what it calls", () => {
    expect(boxes(`${unit} DS 2 3 2; C 1 T 10 20; L A; B 2 2 1 1; DF; C 2; E`)).toEqual([
      [0, 0, 3, 3],
      [15, 30, 19, 32],
    ]);
  });

  it('gives a number the meaning that it has when the outermost call comes', () => {
    const text = 'DS 1; C 5; DF; DS 5; L A; B 2 2 1 1; DF; C 1; DD 5; DS 5; L A; B 6 6 3 3; DF; C 1; E';
    expect(boxes(text).map((box) => box[2])).toEqual([2, 6]);
  });

  it('keeps the outer layer across a definition, and warns once of an unknown extension', () => {
    const warnings: unknown[] = [];
    const layout = parse(`L OUT; ${unit} 7 x; 7 y; B 2 2 0 0; E; B 1 1 0 0;`, (event) =>
      warnings.push(event),
    );
    expect(flat(layout).map(({ layer }) => layer)).toEqual(['OUT']);
    expect(warnings).toHaveLength(2);
  });

  it('takes the last symbol for the chip if nothing is called', () => {
    expect(boxes(`DS 2; C 1 T 1 1; DF; ${unit} E`)).toEqual([[1, 1, 5, 3]]);
  });

  it('makes cells of the outermost calls, and pins of labels', async () => {
    const { design, placement } = await read(SAMPLER);
    expect(design.name).toBe('chip');
    expect(design.cells.names.slice(0, 5)).toEqual(['left', 'turned', 'gate', 'gate_2', 'aslant']);
    expect(design.cells.count).toBe(11);
    expect([...placement.orientation.slice(0, 4)]).toEqual(
      ['N', 'W', 'FN', 'FE'].map((way) => Orientation[way]),
    );
    // The gate reaches from (-10, -5) to (165, 175) of its own units, which are 50 nm.
    expect(cellRect(design, placement, 1)).toEqual({ x0: 31_250, y0: -500, x1: 40_250, y1: 8250 });
    expect(design.library.masters[1].pins).toMatchObject([
      { name: 'in', shapes: [{ layer: 'CMF', x0: 1000, y0: 250, x1: 3000, y1: 1250 }] },
    ]);
  });

  it('opens a short file that stands for more shapes than memory holds', async () => {
    const levels = Array.from({ length: 60 }, (_, at) => `DS ${at + 2}; C ${at + 1}; C ${at + 1} T 1 0; DF;`);
    const { design } = await read(`${unit} ${levels.join('')} C 61; E`);
    expect([...design.cells.width]).toEqual([630, 630]);
  });

  const chain = Array.from({ length: 300 }, (_, at) => `DS ${at + 2}; C ${at + 1}; DF;`).join('');
  it.each([
    ['\nC 4; E', 'unknown-symbol'],
    ['DS 1;\nC 1; DF; C 1; E', 'recursive-symbol'],
    [`${unit}\n${chain} E`, 'nested-too-deeply'],
    ['L A; DS 1;\nB 1 1 0 0; DF; E', 'no-layer'],
    ['L A;\nB 1.5 1 0 0; E', 'bad-number'],
    ['\nDS 1 1 0; DF; E', 'bad-number'],
    ['L A;\nP 0 0 1; E', 'bad-syntax'],
    ['DS 1;\nDS 2; DF; DF; E', 'bad-syntax'],
    ['\n(open; E', 'bad-syntax'],
    ['\n93 99999 1 99999 1; E', 'array-too-large'],
    ['L A;\nB 1 1 0 0;', 'cut-off-file'],
    ['\nE', 'empty-layout'],
  ])('refuses bad file %# on its line', async (text, code) => {
    await expect(read(text)).rejects.toMatchObject({ code, line: 2 });
  });

  it.each(Object.keys(RESPELLINGS))('reads the same with %s', async (way) => {
    expect((await read(RESPELLINGS[way](SAMPLER))).state).toEqual((await read(SAMPLER)).state);
  });

  it('reads or refuses damaged files', () =>
    expectMutantsHandled({ 'a.cif': SAMPLER }, 'a.cif', 150, async (paths) => {
      await readWith([reader], paths);
    }));
});

describe('writing', () => {
  it('gives back what was read, and the same bytes the next time', async () => {
    const once = await (await read(SAMPLER)).write();
    expect(picture(parse(once))).toEqual(picture(parse(SAMPLER)));
    expect(await (await read(once)).write()).toBe(once);
  });

  it('keeps any hierarchy of turns and mirrors', async () => {
    const [at, side] = [fc.integer({ min: -50, max: 50 }), fc.integer({ min: 1, max: 30 })];
    const step = fc.oneof(
      fc.constantFrom('MX', 'MY', 'R 0 1', 'R -1 0', 'R 0 -3'),
      fc.tuple(at, at).map(([x, y]) => `T ${x} ${y}`),
    );
    const steps = fc.array(step, { maxLength: 4 }).map((all) => all.join(' '));
    await fc.assert(
      fc.asyncProperty(
        fc.tuple(side, side, at, at),
        fc.tuple(steps, steps, steps),
        async (box, [a, b, c]) => {
          const text = `DS 1 1 4; L A; B ${box.join(' ')}; DF; DS 2; C 1 ${a}; DF; C 2 ${b}; C 1 ${c}; E`;
          expect(picture(parse(await (await read(text)).write()))).toEqual(picture(parse(text)));
        },
      ),
      { seed: 1, numRuns: 40 },
    );
  });

  it('saves a cell where it was moved to, with its true drawing', async () => {
    const { placement, write, design, state } = await read(SAMPLER);
    const moved = copyPlacement(placement);
    [moved.x[1], moved.y[1], moved.orientation[1]] = [1230, -70, Orientation.FS];
    const back = await read(await write(moved));
    expect(cellRect(back.design, back.placement, 1)).toEqual(cellRect(design, moved, 1));
    expect(back.placement.orientation[1]).toBe(Orientation.FS);
    const kinds = ({ artifacts }) => masksOf(artifacts)!.symbols[0].shapes.map(({ kind }) => kind);
    expect(kinds(back.state)).toEqual(kinds(state));
  });

  it('puts the pins of a routed design where the model has them, under their names', async () => {
    const { design, placement, wires } = routedSample();
    const drawn = flat(drawMasks(design, { placement, artifacts: { wires } }));
    for (let pin = 0; pin < design.pins.count; pin++) {
      for (const { layer, ...box } of pinShapes(design, placement, pin))
        expect(
          drawn.filter((shape) => shape.layer === layer).map(({ points }) => boxAround(points)),
        ).toContainEqual(box);
    }
    const names = { ...design, cells: { ...design.cells, names: ['a; E', '(b', 'c d', '"'] } };
    const { files } = await runPlugin(writer, { design: names, placement, artifacts: { wires } });
    const back = await read(files[0].content);
    expect(back.design.cells.names.slice(0, 4)).toEqual(['a__E', '_b', 'c_d', '_']);
    expect([...back.placement.x.slice(0, 4)]).toEqual([...placement.x].map((x) => 1000 * x));
    expect(back.design.library.masters[0].pins.map(({ name }) => name)).toEqual(['A', 'Y', 'F']);
    expect(back.design.library.layers.map(({ name }) => name).sort()).toEqual(['M1', 'M2', 'OUTL', 'VIA1']);
  });

  it('shortens the names of layers, and keeps them apart', () => {
    const names = layerNames(
      ['metal1', 'met1', 'mcon1', 'POLY', 'poly_res', 'li1', 'x'],
      new Map([['x', 'LI1']]),
    );
    expect([...names.values()]).toEqual(['M1', 'MET1', 'M12', 'POLY', 'POL2', 'LI12', 'LI1']);
  });

  it('refuses a layout that is too large for 32 bits', async () => {
    const result = runPlugin(writer, routedSample(), { options: { unit: 1e6 } });
    await expect(result).rejects.toMatchObject({ code: 'layout-too-large' });
  });
});
