import { rowsBetween, spanningConnections } from '@cellwright/channels';
import type { Connection, Fabric } from '@cellwright/channels';

/** Every net as a spanning tree under the weight |Δx| + d·f·|Δy| + |Δy| / (rows − 1), whose last term breaks ties. */
export function netGraph({ rows, terminals, style }: Fabric, f: number): Connection[] {
  const steps = Math.max(1, rows.length - 1);
  const d = Math.max(rows[0].height, (rows[rows.length - 1].y - rows[0].y) / steps) / style.columnPitch;
  return terminals.flatMap((members, net) => spanningConnections(net, members, d * f + 1 / steps));
}

/** Doubles f while the trees cross some row more often than it has feedthroughs. */
export function raiseUntilFeedsSuffice(
  fabric: Fabric,
  { f, maxF }: { f: number; maxF: number },
): { f: number; trees: Connection[] } {
  const { feedthrough, width, rows } = fabric;
  const supply = rows.map((_, row) =>
    feedthrough.subarray(row * width, (row + 1) * width).reduce((sum, one) => sum + one, 0),
  );
  for (; ; f *= 2) {
    const trees = netGraph(fabric, f);
    const left = supply.slice();
    for (const row of trees.flatMap(rowsBetween)) left[row]--;
    if (2 * f > maxF || left.every((spare) => spare >= 0)) return { f, trees };
  }
}
