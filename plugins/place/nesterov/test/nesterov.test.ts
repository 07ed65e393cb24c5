import { cellRect, DesignBuilder, hpwl, movableCells, sharedArea, weightedHpwl } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { describe, expect, it } from 'vitest';
import plugin from '../src/index.js';
import { Watchdog } from '../src/watchdog.js';

testPlugin(plugin);

/** A square mesh of unit cells, tied to pads at its corners. At best every net is 1 long. */
function mesh(side, scale = 1, rowCount = side, pads = true) {
  const builder = new DesignBuilder();
  for (let i = 0; i < side * side; i++) builder.addCell({ name: `c${i}`, width: scale, height: scale });
  const join = (...cells) => {
    builder.addNet(cells.join());
    for (const cell of cells) builder.addPin({ cell });
  };
  for (let i = 0; i < side * side; i++) {
    if (i % side) join(i - 1, i);
    if (i >= side) join(i - side, i);
  }
  for (const [u, v] of [
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
  ].filter(() => pads)) {
    const at = { x: u * rowCount * scale, y: v * rowCount * scale };
    join(
      builder.addCell({ name: `p${u}${v}`, width: 0, height: 0, fixed: true, ...at }),
      (side - 1) * (u + v * side),
    );
  }
  const rows = Array.from({ length: rowCount }, (_, row) => ({
    x: 0,
    y: row * scale,
    height: scale,
    siteWidth: scale,
    sites: rowCount,
  }));
  return builder.build({ rows });
}

/** The fullest of the windows of 5 by 5, measured from the cells' own boxes. */
function peakDensity({ design, state }) {
  const boxes = [...movableCells(design)].map((cell) => cellRect(design, state.placement, cell));
  const corners = Array.from({ length: design.rows.length / 5 }, (_, i) => 5 * i);
  const windows = corners.flatMap((x0) => corners.map((y0) => ({ x0, y0, x1: x0 + 5, y1: y0 + 5 })));
  return Math.max(
    ...windows.map((window) => boxes.reduce((sum, box) => sum + sharedArea(box, window), 0) / 25),
  );
}

describe('nesterov', () => {
  it('unfolds a mesh to near its optimum', async () => {
    const outcome = await runPlugin(plugin, mesh(20));
    expect(outcome.hpwl / (2 * 20 * 19)).toBeLessThan(1.15);
    expect(peakDensity(outcome)).toBeLessThan(1.25);
  });

  it('unfolds a large mesh that no pad guides, without a twist', async () => {
    const outcome = await runPlugin(plugin, mesh(100, 1, 108, false), { options: { clouds: 0 } });
    expect(outcome.hpwl / (2 * 100 * 99)).toBeLessThan(1.15);
  });

  it('keeps the best of its attempts', async () => {
    const input = sampleDesign({ cells: 300, start: 'unplaced' });
    const lengths = [];
    for (const clouds of [1, 2, 6]) {
      const { design, state } = await runPlugin(plugin, input, { options: { clouds, growth: 1.2 } });
      lengths.push(weightedHpwl(design, state.placement));
    }
    expect(lengths).toEqual(lengths.toSorted((a, b) => b - a));
    expect(lengths[2]).toBeLessThan(lengths[0]);
  });

  it('finishes only its finalists, in fewer steps and for nearly the same wire', async () => {
    const input = sampleDesign({ cells: 300, start: 'unplaced' });
    const all = await runPlugin(plugin, input, { options: { clouds: 4 } });
    const one = await runPlugin(plugin, input, { options: { clouds: 4, finalists: 1 } });
    const steps = ({ history }) => history.at(-1).metrics.iterations.value;
    expect(steps(one)).toBeLessThan(0.9 * steps(all));
    expect(one.hpwl).toBeLessThan(1.01 * all.hpwl);
  });

  it('gives the same placement in any units', async () => {
    const [small, large] = [await runPlugin(plugin, mesh(12)), await runPlugin(plugin, mesh(12, 1024))];
    expect(large.state.placement.x).toEqual(small.state.placement.x.map((x) => 1024 * x));
  });

  it('keeps to the target density', async () => {
    const input = mesh(20, 1, 30);
    expect(peakDensity(await runPlugin(plugin, input))).toBeGreaterThan(0.9);
    expect(peakDensity(await runPlugin(plugin, input, { options: { density: 0.5 } }))).toBeLessThan(0.7);
  });

  it('names the least density that works', async () => {
    const input = mesh(20, 1, 30);
    const refusal = runPlugin(plugin, input, { options: { density: 0.44 } });
    await expect(refusal).rejects.toMatchObject({
      code: 'density-too-low',
      exitCode: 2,
      remedy: expect.stringContaining('0.45'),
    });
    expect(peakDensity(await runPlugin(plugin, input, { options: { density: 0.45 } }))).toBeLessThan(0.65);
  });

  it('gives the same bytes when the work is really shared among threads', async () => {
    const input = sampleDesign({ cells: 6000, start: 'unplaced' });
    const [one, three] = [
      await runPlugin(plugin, input, { threads: 1 }),
      await runPlugin(plugin, input, { threads: 3 }),
    ];
    expect(three.state.placement).toEqual(one.state.placement);
  });

  it('goes on from a placement without losing it', async () => {
    const { design, state } = await runPlugin(plugin, sampleDesign({ cells: 600, start: 'unplaced' }));
    const again = await runPlugin(
      plugin,
      { design, placement: state.placement },
      { options: { start: 'current' } },
    );
    expect(again.hpwl).toBeLessThan(1.05 * hpwl(design, state.placement));
  });

  it('returns to its best point when an unreachable overflow drives it on', async () => {
    const outcome = await runPlugin(plugin, mesh(20), { options: { overflow: 1e-9, growth: 1.2 } });
    expect(outcome.history[0].metrics.iterations.value).toBeLessThan(2000);
    expect(outcome.hpwl / (2 * 20 * 19)).toBeLessThan(1.4);
  });
});

describe('the watchdog', () => {
  const point = (x, hpwl, overflow, penalty = 1) => ({
    position: Float32Array.of(x),
    weights: { gamma: 1, penalty },
    measure: { hpwl, overflow },
  });

  it('keeps the least crowded point, and tells divergence from a stall', () => {
    const watchdog = new Watchdog(point(0, 100, 0.9));
    expect(watchdog.observe(point(1, 300, 0.9, 1000))).toBe('fine');
    expect(watchdog.observe(point(2, 400, 0.2))).toBe('fine');
    expect(watchdog.observe(point(3, 410, 0.21))).toBe('fine');
    expect(watchdog.observe(point(4, 800, 0.25))).toBe('diverged');
    expect(watchdog.observe(point(5, NaN, 0.1))).toBe('diverged');
    expect(watchdog.observe(point(6, 400, 0.2, 1000))).toBe('stalled');
    expect([...watchdog.best.position]).toEqual([2]);
  });
});
