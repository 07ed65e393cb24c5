import { routedSample } from '@cellwright/testkit';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  appendCells,
  checkWires,
  formatWires,
  parseWires,
  pinShapes,
  tracksInUse,
  WiresFileError,
  withMasterPins,
} from '../src/index.js';

const sample = routedSample();
const [IN, MIDDLE, OUT] = [0, 1, 2];
const edited = (change) => ({ ...sample, wires: { ...sample.wires, ...change } });
const withSegment = (net, layer, x0, y0, x1, y1) =>
  edited({ segments: [...sample.wires.segments, { net, layer, x0, y0, x1, y1 }] });
const faultsOf = (layout) => checkWires(layout).faults.map(({ kind, label }) => `${kind}: ${label}`);

describe('the check of wires', () => {
  it('passes a sound layout, and measures it', () => {
    expect(checkWires(sample)).toEqual({
      faults: [],
      violations: [],
      routing: { opens: 0, shorts: 0, spacing: 0, overCapacity: 0, tracks: 3, wirelength: 262, vias: 6 },
    });
  });

  it('finds the terminals of a mirrored cell', () => {
    expect(pinShapes(sample.design, sample.placement, 3)).toEqual([
      { layer: 'METAL2', x0: 63, y0: 40, x1: 67, y1: 44 },
      { layer: 'METAL2', x0: 63, y0: 86, x1: 67, y1: 90 },
    ]);
  });

  it.each(['segments', 'vias'])('names the net when any one of the %s is missing', (key) => {
    for (const gone of sample.wires[key]) {
      const rest = edited({ [key]: sample.wires[key].filter((item) => item !== gone) });
      expect(faultsOf(rest)).toEqual([`open: ${sample.design.nets.names[gone.net]}`]);
    }
  });

  it('tells a short from too little spacing, and both from just enough', () => {
    const beside = (y) =>
      faultsOf(withSegment(OUT, 0, 40, y, 50, y)).filter((fault) => !/capacity/.test(fault));
    expect(beside(106)).toEqual(['short: middle / out']);
    expect(beside(102.5)).toEqual(['spacing: middle / out']);
    expect(beside(102)).toEqual([]);
  });

  it('measures spacing between corners along the diagonal', () => {
    expect(faultsOf(withSegment(IN, 0, 62, 23, 62, 23))).toEqual([]);
    expect(faultsOf(withSegment(IN, 0, 61, 24, 61, 24))).toEqual(['spacing: in / out']);
  });

  it('lets no wire touch an open output, and only one net use a feedthrough', () => {
    expect(faultsOf(withSegment(OUT, 1, 15, 30, 15, 42))).toEqual(['short: a.Y / out']);
    const bottom = withSegment(OUT, 1, 45, 30, 45, 42);
    expect(faultsOf(bottom)).toEqual([]);
    const top = { net: MIDDLE, layer: 1, x0: 45, y0: 88, x1: 45, y1: 110 };
    expect(faultsOf(edited({ segments: [...bottom.wires.segments, top] }))).toEqual(['short: middle / out']);
  });

  it('counts tracks against the capacity of a channel', () => {
    const channels = sample.wires.channels.map((channel) => ({ ...channel, capacity: 1 }));
    expect(faultsOf(edited({ channels }))).toEqual(['capacity: channel 1 has 2 tracks of 1']);
  });

  it('keeps wires on the die', () => {
    expect(faultsOf(withSegment(OUT, 0, 55, 30, 90, 30))).toEqual(['wire-outside-die: out']);
  });
});

describe('wires.json', () => {
  it('gives back the layout, with the cells that routing added', () => {
    const feed = { name: 'feed', width: 10, height: 50, x: 70, y: 40 };
    const routed = { ...appendCells(sample, [feed]), wires: sample.wires };
    expect(parseWires(formatWires(routed), { ...sample.design, rows: [] })).toEqual(routed);
  });

  it('refuses a net that has moved to an output', () => {
    const design = withMasterPins(sample.design, sample.design.pins.masterPin.with(5, 1));
    expect(() => parseWires(formatWires({ ...sample, design }), sample.design)).toThrow(
      /"out" goes to another pin of "a"/,
    );
  });

  it('gives a layout that can be checked, or says what is wrong, however the text is damaged', () => {
    const text = formatWires(sample);
    const patch = fc.constantFrom('', '-', '9', '"', 'null', '[]', '{}', '1e999', ',');
    const property = fc.property(fc.nat(text.length), fc.nat(6), patch, (at, length, insert) => {
      try {
        checkWires(parseWires(text.slice(0, at) + insert + text.slice(at + length), sample.design));
      } catch (error) {
        expect(error).toBeInstanceOf(WiresFileError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });
});

it('counts the tracks of any channel as a walk over its grid does', () => {
  const at = fc.integer({ min: 0, max: 12 });
  const wire = fc.record({ horizontal: fc.boolean(), line: at, from: at, to: at });
  const size = fc.integer({ min: 1, max: 8 });
  const property = fc.property(
    fc.array(wire),
    fc.boolean(),
    at,
    at,
    size,
    size,
    (wires, horizontal, start, side, length, width) => {
      const turned = (flat: boolean, along0: number, across0: number, along1: number, across1: number) =>
        flat
          ? { x0: along0, y0: across0, x1: along1, y1: across1 }
          : { x0: across0, y0: along0, x1: across1, y1: along1 };
      const segments = wires.map(({ horizontal, line, from, to }) =>
        turned(horizontal, from, line, to, line),
      );
      const channel = {
        direction: horizontal ? 'horizontal' : 'vertical',
        ...turned(horizontal, start, side, start + length, side + width),
      };
      const used = new Set();
      for (const { line, from, to } of wires.filter((one) => one.horizontal === horizontal))
        for (let step = Math.min(from, to); step < Math.max(from, to); step++)
          if (step >= start && step < start + length && line > side && line < side + width) used.add(line);
      expect(tracksInUse({ channels: [channel], segments })).toEqual([used.size]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it('marks an open at the pin that no wire reaches, also when that is the first of its net', () => {
  const { design, placement, wires } = routedSample();
  const net = wires.segments[0].net;
  const cell = design.pins.cell[design.nets.pinStart[net]];
  const moved = { ...placement, y: placement.y.with(cell, -1000) };
  const open = checkWires({ design, placement: moved, wires }).faults.find(
    ({ kind, nets }) => kind === 'open' && nets[0] === net,
  );
  expect(open!.at.y1).toBeLessThan(-500);
});
