import { CellwrightError, definePlugin, inject, token, z } from '@cellwright/kernel';
import { copyPlacement, hpwl, MIRROR_X, movableCells, netHpwl } from '@cellwright/model';
import { describe, expect, it } from 'vitest';
import { conformanceChecks, runPlugin, sampleDesign, testPlugin } from '../src/index.js';
import { verdict } from './support.js';

/** Mirrors each cell that is better so. */
async function mirror({ design, state, proceed }) {
  const placement = copyPlacement(state.placement);
  const { cells, pins } = design;
  for (const cell of movableCells(design).slice(0, 10)) {
    if (!(await proceed())) break;
    const nets = [
      ...new Set(
        cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1]).map((pin) => pins.net[pin]),
      ),
    ];
    const cost = () => nets.reduce((sum, net) => sum + netHpwl(design, placement, net), 0);
    const before = cost();
    placement.orientation[cell] ^= MIRROR_X;
    if (cost() >= before) placement.orientation[cell] ^= MIRROR_X;
  }
  return { placement };
}

const sound = definePlugin({
  id: 'mirror',
  kind: 'detailed-placer',
  summary: 'Mirrors cells.',
  options: z.object({ passes: z.int().default(1).meta({ description: 'Passes.' }) }),
  metrics: { gain: { unit: '', better: 'higher' } },
  run: mirror,
});
testPlugin(sound);

/** The sound plugin, with something done to its result or its context afterwards. */
const broken = (spoil) => ({
  ...sound,
  async run(context) {
    const { placement } = await mirror(context);
    return { placement, ...(await spoil(context, placement)) };
  },
});
const pile = (_, placement) => {
  placement.x[0] = placement.x[1];
  placement.y[0] = placement.y[1];
};
const when = (condition) => broken((context, placement) => condition(context) && pile(context, placement));
/** Reports its progress twenty times, with what `picture` makes of its placement. */
const long = (picture?) =>
  broken(({ emit }, placement) => {
    for (let step = 0; step < 50; step++)
      emit({ type: 'progress', fraction: step / 50, snapshot: picture && (() => picture(placement)) });
  });
const small = {
  designs: [{ ...sampleDesign({ cells: 40, start: 'legal' }), artifacts: { notes: { list: [] } } }],
};

describe('a broken stage', () => {
  let runs = 0;
  const worsen = broken(({ state }, placement) => {
    placement.orientation.set(
      placement.orientation
        .slice(0, 10)
        .map((turned, cell) => turned ^ state.placement.orientation[cell] ^ MIRROR_X),
    );
  });
  it.each([
    [
      'declaration',
      /no default/,
      { ...sound, options: z.object({ x: z.number().meta({ description: 'X.' }) }) },
    ],
    ['declaration', /no description/, { ...sound, options: z.object({ x: z.number().default(1) }) }],
    ['declaration', /not a valid plugin/, { ...sound, id: 'Mirror' }],
    ['results', /should provide legal-placement/, broken(pile)],
    ['results', /"gain" is NaN/, broken(() => ({ metrics: { gain: NaN } }))],
    ['fixed-cells', /fixed-moved \(pad7\)/, broken((_, { x }) => void x[x.length - 1]++)],
    ['inputs', /changed the placement/, broken(({ state }) => void state.placement.x[0]++)],
    ['inputs', /changed the design/, broken(({ design }) => void design.rows.reverse())],
    ['inputs', /changed the artifacts/, broken(({ state }) => void state.artifacts.notes.list.push(1))],
    ['determinism', /same seed gave other metrics/, broken(() => ({ metrics: { gain: runs++ } }))],
    ['determinism', /two threads gave other placement/, when(({ threads }) => threads > 1)],
    ['determinism', /same seed gave other placement/, long((placement) => (pile(0, placement), placement))],
    ['pictures', /50 times and sent no picture/, long()],
    ['pictures', /one entry a cell/, long((placement) => ({ ...placement, x: placement.x.slice(1) }))],
    ['pictures', /fixed-moved/, long((placement) => ({ ...placement, x: placement.x.map((x) => x + 1) }))],
    ['abort', /ran to the end/, { ...sound, run: () => ({}) }],
    ['abort', /let that error pass/, { ...sound, run: (context) => mirror(context).catch(() => ({})) }],
    ['time-limit', /out of time.*legal-placement/, when(({ secondsLeft }) => secondsLeft() === 0)],
    ['objective', /hpwl rose/, worsen],
    ['objective', /broke legality/, broken(pile)],
    ['objective', /measures slack/, { ...sound, objective: 'slack' }],
  ])('fails %s with %s', async (id, cause, plugin) => {
    expect(await verdict(id, plugin, small)).toMatch(cause);
  });

  it('owes no pictures if it is short, or if it is no placer', async () => {
    const short = broken(({ emit }) => void emit({ type: 'progress', fraction: 0.5 }));
    expect(await verdict('pictures', short, small)).toBe('passed');
    expect(
      await verdict(
        'pictures',
        long((placement) => placement),
        small,
      ),
    ).toBe('passed');
    expect(conformanceChecks({ ...long(), kind: 'analyzer' }).map(({ id }) => id)).not.toContain('pictures');
  });

  it('holds a refiner to its input when it makes no move, and to an objective that it declares', async () => {
    const refiner = (plugin) => ({ ...plugin, kind: 'refiner' });
    expect(await verdict('no-move', refiner(sound), small)).toBe('passed');
    expect(await verdict('no-move', refiner(broken(pile)), small)).toMatch(/no move to make/);
    expect(await verdict('no-move', refiner(sound), { ...small, idle: { passes: 0 } })).toMatch(/idle/);
    expect(await verdict('objective', { ...refiner(worsen), objective: 'hpwl' }, small)).toMatch(/hpwl rose/);
  });

  it('is judged by its own objective', async () => {
    const setup = { ...small, objective: (design, { placement }) => -hpwl(design, placement) };
    expect(await verdict('objective', { ...sound, objective: 'length' }, setup)).toMatch(/length rose/);
  });

  it('meets every variety that it does not declare unsupported', async () => {
    const fragile = when(({ design }) => design.regions.length > 0);
    expect(await verdict('results', fragile)).toMatch(/^On "fences"/);
    expect(await verdict('results', { ...fragile, unsupported: ['fences'] })).toBe('passed');
  });

  it('may refuse a degenerate design only if the setup says so', async () => {
    const failing = (error) => ({
      ...sound,
      run: ({ design }) => (design.nets.count ? {} : Promise.reject(error)),
    });
    const refusing = failing(
      new CellwrightError({ code: 'empty', message: 'No nets.', remedy: 'Add some.' }),
    );
    expect(await verdict('degenerate', refusing)).toMatch(/^On "no nets": error\[empty\]/);
    expect(await verdict('degenerate', refusing, { refuses: ['no nets'] })).toBe('passed');
    expect(await verdict('degenerate', failing(new Error('boom')), { refuses: ['no nets'] })).toMatch(/boom/);
  });
});

describe('a class with services, behind another stage', () => {
  class Wires {
    constructor(@inject(token('wirelength-model')) private readonly model) {}

    async run({ state, options, proceed }) {
      await proceed();
      return {
        artifacts: { echo: [state.artifacts['global-routes'], this.model.length(), options.tracks] },
      };
    }
  }
  const options = z.object({ tracks: z.int().default(1).meta({ description: 'Tracks.' }) });
  const wires = definePlugin({
    id: 'wires',
    kind: 'channel-router',
    summary: 's',
    provides: ['echo'],
    options,
    useClass: Wires,
  });
  const setup = {
    ...small,
    options: { tracks: 3 },
    before: [
      definePlugin({
        id: 'routes',
        kind: 'global-router',
        summary: 's',
        run: () => ({ artifacts: { 'global-routes': 1 } }),
      }),
    ],
    services: [
      definePlugin({
        id: 'ruler',
        kind: 'wirelength-model',
        summary: 's',
        create: () => ({ length: () => 2 }),
      }),
    ],
  };
  testPlugin(wires, setup);

  it('gets all of its setup', async () => {
    expect((await runPlugin(wires, small.designs[0], setup)).state.artifacts.echo).toEqual([1, 2, 3]);
  });

  it('is blamed for wires that the kernel cannot read', async () => {
    const run = () => ({ artifacts: { wires: { layers: [] } } });
    const broken = definePlugin({ id: 'broken', kind: 'channel-router', summary: 's', run });
    await expect(runPlugin(broken, small.designs[0], { before: setup.before })).rejects.toThrow(
      /"broken".*"cuts"/,
    );
  });

  it('has the reason beside a skipped check', () => {
    const checks = conformanceChecks(wires, { skip: { abort: 'one step' } });
    expect(checks.filter(({ skipped }) => skipped)).toMatchObject([{ id: 'abort', skipped: 'one step' }]);
  });
});
