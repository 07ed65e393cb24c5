import type { TimingPath } from '@cellwright/kernel';
import { boundingRect, CellKind, cellRect, cellsWhere, clamp, isPlaced, pinX, pinY } from '@cellwright/model';
import type { Design, Figure, PlacedDesign, TimedPath } from '@cellwright/model';
import type { Analysis, Slacks } from './analysis.js';
import { limitRows, rounded, shownPin, STEP_HEADER, stepsOf } from './listings.js';

/** The slack map has at most this many bins along its longer side. */
const MAP_BINS = 256;
const LIMITS_SHOWN = 20;
const PATHS_SHOWN = 100;
const PATH_HEADER = ['From', 'To', 'Arrival (ns)', 'Slack (ns)'];

export function slackFigures(design: Design, { endpoints, paths, slackAt }: Slacks): Figure[] {
  const samples = Float64Array.from(endpoints, ({ slack }) => slack);
  const worst = byCell(design, paths[0]);
  const steps = stepsOf(design, worst).map((row, at) => [...row, rounded(slackAt(worst.pins[at]))]);
  return [
    { kind: 'histogram', title: 'Slack of the endpoints', unit: 'ns', samples },
    { kind: 'table', title: 'Worst paths', header: PATH_HEADER, rows: pathRows(design, paths) },
    {
      kind: 'table',
      title: 'Critical path, cell by cell',
      header: [...STEP_HEADER, 'Slack (ns)'],
      rows: steps,
    },
  ];
}

/** Hold and the limits, where there is anything to show. */
export function checkFigures(design: Design, { hold, limits = [] }: Analysis): Figure[] {
  const figures: Figure[] = [];
  if (hold?.endpoints.length) {
    const samples = Float64Array.from(hold.endpoints, ({ slack }) => slack);
    figures.push(
      { kind: 'histogram', title: 'Hold slack of the endpoints', unit: 'ns', samples },
      { kind: 'table', title: 'Worst hold paths', header: PATH_HEADER, rows: pathRows(design, hold.paths) },
    );
  }
  const rows = limitRows(design, limits).slice(0, LIMITS_SHOWN);
  const title = `Pins over a limit${limits.length > rows.length ? `: the worst ${rows.length} of ${limits.length}` : ''}`;
  if (rows.length > 0)
    figures.push({ kind: 'table', title, header: ['Pin', 'Kind', 'Value', 'Limit', 'Unit'], rows });
  return figures;
}

function pathRows(design: Design, paths: readonly TimingPath[]): (string | number)[][] {
  return paths.map(({ pins, arrivals, slack }) => [
    shownPin(design, pins[0]),
    shownPin(design, pins[pins.length - 1]),
    rounded(arrivals[pins.length - 1]),
    rounded(slack),
  ]);
}

/** Keeps only the pin at which the path leaves each cell. */
function byCell({ pins: { cell } }: Design, path: TimingPath): TimingPath {
  const kept = (_: unknown, at: number): boolean => cell[path.pins[at]] !== cell[path.pins[at + 1]];
  return {
    ...path,
    pins: path.pins.filter(kept),
    arrivals: path.arrivals.filter(kept),
    rising: path.rising.filter(kept),
  };
}

export function pathOverlay({ design, placement }: PlacedDesign, { setup, hold }: Analysis): Figure {
  const [worst, ...others] = setup.paths;
  const point = (pin: number): number[] => [pinX(design, placement, pin), pinY(design, placement, pin)];
  const linesOf = ({ pins }: TimingPath): number[] =>
    pins
      .slice(1)
      .map((pin, at) => [...point(pins[at]), ...point(pin)])
      .filter((line) => line.every(Number.isFinite))
      .flat();
  const layers = [
    { label: `Next ${others.length} paths`, lines: Float64Array.from(others.flatMap(linesOf)) },
    { label: `Worst path, slack ${rounded(worst.slack)} ns`, lines: Float64Array.from(linesOf(worst)) },
  ];
  const timed = (check: TimedPath['check'], slacks?: Slacks): TimedPath[] =>
    slacks?.paths.slice(0, PATHS_SHOWN).map(({ slack, pins, arrivals }) => ({
      check,
      slack,
      steps: pins.map((pin, at) => ({
        x: pinX(design, placement, pin),
        y: pinY(design, placement, pin),
        cell: design.cells.names[design.pins.cell[pin]],
        net: design.nets.names[design.pins.net[pin]],
        pin: shownPin(design, pin),
        arrival: arrivals[at],
        slack: slacks.slackAt(pin),
      })),
    })) ?? [];
  return {
    kind: 'overlay',
    title: 'Critical path',
    layers: layers.filter(({ lines }) => lines.length > 0),
    paths: [...timed('setup', setup), ...timed('hold', hold)],
  };
}

/** Over the cells that are timed. Each bin has the worst slack of those that touch it. */
export function slackMap({ design, placement }: PlacedDesign, { slackAt }: Slacks): Figure {
  const { cells, pins } = design;
  const slacks = new Float64Array(cells.count).fill(Infinity);
  pins.cell.forEach((cell, pin) => (slacks[cell] = Math.min(slacks[cell], slackAt(pin))));
  const timed = cellsWhere(
    design,
    (cell) => slacks[cell] < Infinity && cells.kind[cell] !== CellKind.Port && isPlaced(placement, cell),
  );
  const boxes = Array.from(timed, (cell) => cellRect(design, placement, cell));
  const area = boxes.length > 0 ? boundingRect(boxes) : design.die;
  const [width, height] = [area.x1 - area.x0, area.y1 - area.y0];
  const side = Math.max(width, height) / MAP_BINS;
  const [columns, rows] = [width, height].map((length) => Math.max(1, Math.round(length / side) || 1));
  const column = (x: number): number => clamp(((x - area.x0) / width) * columns, 0, columns);
  const row = (y: number): number => clamp(((y - area.y0) / height) * rows, 0, rows);
  const values = new Float32Array(columns * rows).fill(NaN);
  boxes.forEach(({ x0, y0, x1, y1 }, at) => {
    const slack = slacks[timed[at]];
    for (let y = Math.floor(row(y0)); y < row(y1); y++)
      for (let x = Math.floor(column(x0)); x < column(x1); x++)
        if (!(values[y * columns + x] <= slack)) values[y * columns + x] = slack;
  });
  return { kind: 'heatmap', title: 'Slack of the cells', unit: 'ns', area, columns, rows, values };
}
