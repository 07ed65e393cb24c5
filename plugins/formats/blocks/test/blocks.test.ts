import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { planFlow, Registry, Session } from '@cellwright/kernel';
import { checkPlacement } from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import { describe, expect, it, onTestFinished } from 'vitest';
import plugin from '../src/index.js';

const SUPPORT = fileURLToPath(new URL('support', import.meta.url));

testPlugin(plugin, {
  files: [join(SUPPORT, 'tiny.blocks')],
  options: { placement: join(SUPPORT, 'other.pl') },
});

/** Reads the tiny design, after replacing some text in one of its files. */
async function read(options = {}, [ending, from, to] = ['blocks', '', '']) {
  const folder = mkdtempSync(join(tmpdir(), 'cellwright-blocks-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(SUPPORT, folder, { recursive: true });
  const edited = join(folder, `tiny.${ending}`);
  writeFileSync(edited, readFileSync(edited, 'utf8').replace(from, to));
  const files = [join(folder, 'tiny.blocks')];
  const session = new Session(
    await planFlow({ flow: [], options: { blocks: options } }, new Registry().add([plugin]), { files }),
  );
  return { session, ...(await session.read()) };
}

describe('blocks', () => {
  it('reads soft, hard, rectilinear and pre-placed blocks', async () => {
    const { design } = await read({ pins: 'offsets' });
    expect([...design.cells.width]).toEqual([4, 4, 4, 2, 0, 0]);
    expect([...design.cells.fixed]).toEqual([0, 0, 0, 1, 1, 1]);
    expect(design.shapes.get(0)).toEqual({ kind: 'soft', area: 16, minAspect: 0.5, maxAspect: 2 });
    expect(design.shapes.get(2).rects).toEqual([
      { x0: 0, y0: 0, x1: 4, y1: 1 },
      { x0: 0, y0: 1, x1: 1, y1: 3 },
    ]);
    expect([design.pins.dx[1], design.pins.dy[1]]).toEqual([2, -0.5]);
    expect((await read()).design.pins.dx[1]).toBe(0);
  });

  // The blocks' boxes have an area of 16 + 8 + 12 + 4.
  it.each([
    [{}, Math.sqrt(46), Math.sqrt(46)],
    [{ whitespace: 0.25, aspect: 2 }, 10, 5],
    [{ whitespace: 0.25, height: 10 }, 5, 10],
    [{ width: 7, height: 9 }, 7, 9],
  ])('makes the outline from %o', async (options, x1, y1) => {
    expect((await read(options)).design.die).toEqual({
      x0: 0,
      y0: 0,
      x1: expect.closeTo(x1),
      y1: expect.closeTo(y1),
    });
  });

  it('blocks what a polygon leaves of its box', async () => {
    const outline = '# Outline : (9, 4) (5, 4) (5, 8) (0, 8) (0, 0) (9, 0)\nNumSoft';
    const { design } = await read({}, ['blocks', 'NumSoft', outline]);
    expect(design.blockages).toEqual([{ kind: 'hard', x0: 5, y0: 4, x1: 9, y1: 8 }]);
  });

  it('moves pads onto the outline', async () => {
    const { x, y } = (await read({ width: 7, height: 9, pads: 'outline' })).state.placement;
    expect([x[4], y[4], x[5], y[5]]).toEqual([0, 9, 7, 0]);
  });

  it("takes and writes a soft block's DIMS", async () => {
    const { session, ...input } = await read({ width: 9, height: 9, placement: join(SUPPORT, 'other.pl') });
    expect(checkPlacement(input.design, input.state.placement)).toEqual([]);
    const written = String((await session.writeBack(input)).files[0].content);
    expect(written).toContain('soft 0 5 DIMS = (5, 3.2) : N\n');
    expect(written).toContain('rom 0 0 : N /FIXED\n');
  });

  it.each([
    ['blocks', '(5, 3)', '(6, 3)', 'bad-shape', 7],
    ['blocks', '(5, 3) ', '', 'bad-syntax', 7],
    ['blocks', '16 2.0', '0 2.0', 'bad-number', 6],
    ['blocks', 'rom hard', 'ell hard', 'duplicate-name', 9],
    ['blocks', '\nout terminal\n', '', 'cut-off-file', 10],
    ['pl', 'out 20 0', '', 'unplaced-terminal', 11],
  ])('refuses a .%s file with "%s" made "%s"', async (ending, from, to, code, line) => {
    await expect(read({}, [ending, from, to])).rejects.toMatchObject({ code, line });
  });
});
