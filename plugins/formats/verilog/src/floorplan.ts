import { CellKind, cellRecord, DesignBuilder, plainName, renumberWiring } from '@cellwright/model';
import type { Design, PlacedDesign } from '@cellwright/model';

export function builderWithCellsOf(floorplan: PlacedDesign): DesignBuilder {
  const builder = new DesignBuilder();
  for (let cell = 0; cell < floorplan.design.cells.count; cell++) {
    const record = cellRecord(floorplan, cell);
    builder.addCell({ ...record, fixed: record.fixed !== 0 });
  }
  return builder;
}

/** For each name, the floorplan's component or port, or -1. */
export function matchCells({ cells }: Design, names: readonly string[], isPort: boolean): Int32Array {
  const candidates = [...cells.names.keys()].filter(
    (cell) => (cells.kind[cell] === CellKind.Port) === isPort,
  );
  const found = matchNames(
    names,
    candidates.map((cell) => cells.names[cell]),
  );
  return found.map((at) => candidates[at] ?? -1);
}

/**
 * For each name, its index among `others` or -1. Tools disagree on which characters to escape, so those that are
 * left without a twin are then compared without their backslashes. None is matched twice.
 */
function matchNames(names: readonly string[], others: readonly string[]): Int32Array {
  const found = new Int32Array(names.length).fill(-1);
  const free = new Set(others.keys());
  for (const spelling of [(name: string): string => name, plainName]) {
    const index = new Map([...free].map((other) => [spelling(others[other]), other]));
    for (let at = 0; at < names.length && free.size > 0; at++) {
      const other = found[at] < 0 ? index.get(spelling(names[at])) : undefined;
      if (other !== undefined && free.delete(other)) found[at] = other;
    }
  }
  return found;
}

/** Nets keep what the floorplan says of their namesakes: weights, uses, rules and fixed wires. */
export function withNetsOf({ nets: given, fixedWiring }: Design, design: Design): Design {
  if (given.count === 0) return design;
  const oldNet = matchNames(design.nets.names, given.names);
  const newNet = new Int32Array(given.count).fill(-1);
  oldNet.forEach((old, net) => {
    if (old >= 0) newNet[old] = net;
  });
  const { use, rule } = given;
  const nets = {
    ...design.nets,
    weight: design.nets.weight.map((weight, net) => weight * (given.weight[oldNet[net]] ?? 1)),
    ...(use && { use: Uint8Array.from(oldNet, (old, net) => use[old] || (design.nets.use?.[net] ?? 0)) }),
    ...(rule && { rule: oldNet.map((old) => rule[old] ?? -1) }),
  };
  if (!fixedWiring) return { ...design, nets };
  return {
    ...design,
    nets,
    fixedWiring: renumberWiring(fixedWiring, newNet),
  };
}
