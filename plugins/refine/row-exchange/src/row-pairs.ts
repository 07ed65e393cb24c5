import { GainBuckets } from '@cellwright/graph';
import type { Random } from '@cellwright/kernel';
import type { Design, Lanes } from '@cellwright/model';

/** A feedthrough costs this many times as much as a net's reaching one row further, which only breaks ties. */
const FEEDTHROUGH = 8;
const LARGEST_GAIN = 8 * FEEDTHROUGH;

/** A net as two neighbouring rows see it. Side 0 is the lower row. */
interface PairNet {
  /** Its cells in the two rows, as indices into the pair's cells. */
  readonly members: number[];
  readonly onSide: number[];
  /** Whether it goes on beyond each row. */
  readonly beyond: boolean[];
}

/** A net that goes on beyond a row needs a feedthrough unless it has a cell there. Any other had best keep out. */
function costOf({ beyond }: PairNet, side: number, cells: number): number {
  return beyond[side] ? FEEDTHROUGH * Number(cells === 0) : Number(cells > 0);
}

function gainOf(net: PairNet, from: number): number {
  const to = 1 - from;
  const { onSide } = net;
  const now = costOf(net, from, onSide[from]) + costOf(net, to, onSide[to]);
  return now - costOf(net, from, onSide[from] - 1) - costOf(net, to, onSide[to] + 1);
}

function feedthroughsOf(nets: Iterable<PairNet>): number {
  let count = 0;
  for (const { beyond, onSide } of nets)
    count += Number(beyond[0] && !onSide[0]) + Number(beyond[1] && !onSide[1]);
  return count;
}

/** FM between neighbouring rows. Unlike a cut, its cost can reward a net for having cells on both sides. */
export class RowPairs {
  readonly members: number[][];
  /** By cell, or -1 for one that is fixed. */
  private readonly rowOf: Int32Array;

  constructor(
    private readonly design: Design,
    private readonly lanes: Lanes,
    private readonly random: Random,
  ) {
    this.members = lanes.members();
    this.rowOf = new Int32Array(design.cells.count).fill(-1);
    this.members.forEach((cells, row) => cells.forEach((cell) => (this.rowOf[cell] = row)));
  }

  /** One pass between `low` and the row above. Returns the feedthroughs saved, which is never negative. */
  refine(low: number): number {
    const { lanes, members, rowOf } = this;
    const cells = this.random.shuffle([...members[low], ...members[low + 1]]);
    const side = cells.map((cell) => rowOf[cell] - low);
    const netsOf = this.netsOf(cells, low);
    const room = [low, low + 1].map((row) => lanes.capacity[row] - lanes.load(members[row]));
    const overfill = (): number => Math.max(0, -room[0]) + Math.max(0, -room[1]);
    const gain = netsOf.map((nets, at) => nets.reduce((sum, net) => sum + gainOf(net, side[at]), 0));
    const free = new GainBuckets({ items: cells.length, maxGain: LARGEST_GAIN, queues: 2 });
    gain.forEach((value, at) => free.set(at, value, side[at]));

    const addGains = (net: PairNet, sign: number): void => {
      const bySide = [gainOf(net, 0), gainOf(net, 1)];
      for (const at of net.members) {
        if (!free.has(at) || bySide[side[at]] === 0) continue;
        gain[at] += sign * bySide[side[at]];
        free.set(at, gain[at], side[at]);
      }
    };
    const move = (at: number): void => {
      const from = side[at];
      free.remove(at);
      for (const net of netsOf[at]) {
        addGains(net, -1);
        net.onSide[from]--;
        net.onSide[1 - from]++;
        addGains(net, 1);
      }
      side[at] = 1 - from;
      room[from] += lanes.length[cells[at]];
      room[1 - from] -= lanes.length[cells[at]];
    };
    // Full rows could not move at all unless a row may overflow for a while. It then has to give the next cell.
    const next = (): number => {
      if (overfill() > 0) return free.best(room[0] < room[1] ? 0 : 1);
      const offers = [free.best(0), free.best(1)].filter((at) => at >= 0);
      return offers.sort((a, b) => gain[b] - gain[a] || room[side[a]] - room[side[b]])[0] ?? -1;
    };

    const allowed = overfill();
    const moves: number[] = [];
    let best = { moves: 0, gain: 0, saved: 0 };
    for (let at = next(), total = 0, saved = 0; at >= 0; at = next()) {
      total += gain[at];
      saved += feedthroughsOf(netsOf[at]);
      move(at);
      saved -= feedthroughsOf(netsOf[at]);
      moves.push(at);
      // Ties are taken at random, so that the next pass starts from somewhere else.
      const isBest = total > best.gain || (total === best.gain && this.random.int(2) === 0);
      if (isBest && saved >= 0 && overfill() <= allowed) best = { moves: moves.length, gain: total, saved };
    }
    for (const at of moves.slice(0, best.moves)) rowOf[cells[at]] = low + side[at];
    for (const row of [low, low + 1]) members[row] = cells.filter((cell) => rowOf[cell] === row);
    return best.saved;
  }

  private netsOf(cells: readonly number[], low: number): PairNet[][] {
    const { design, rowOf } = this;
    const found = new Map<number, PairNet>();
    return cells.map((cell, at) => {
      const own: PairNet[] = [];
      for (let slot = design.cells.pinStart[cell]; slot < design.cells.pinStart[cell + 1]; slot++) {
        const index = design.pins.net[design.cells.pins[slot]];
        const net = found.get(index) ?? { members: [], onSide: [0, 0], beyond: this.reachOf(index, low) };
        found.set(index, net);
        if (net.members.at(-1) === at) continue;
        net.members.push(at);
        net.onSide[rowOf[cell] - low]++;
        own.push(net);
      }
      return own;
    });
  }

  private reachOf(net: number, low: number): boolean[] {
    const { nets, pins } = this.design;
    const beyond = [false, false];
    for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1] && !(beyond[0] && beyond[1]); pin++) {
      const row = this.rowOf[pins.cell[pin]];
      if (row >= 0 && row < low) beyond[0] = true;
      if (row > low + 1) beyond[1] = true;
    }
    return beyond;
  }
}
