import type { RowWindow } from './window.js';

/**
 * Optimal interleaving. S(i, j), the best order of the first i pieces of sequence A and the first j of B, is the
 * cheaper of S(i - 1, j) followed by a(i), and S(i, j - 1) followed by b(j).
 *
 * A net's length is its right edge less its left. So the first of its pieces to be laid pays for the left edge and
 * the last for the right, and both where a piece lands and whether it is first or last depend on i and j alone.
 */
export class Interleaver {
  /** The pieces from left to right, after `merge`. */
  readonly order: Int32Array;
  /** By piece: its sequence (0 is A, 1 is B), and its place in that. */
  private readonly side: Uint8Array;
  private readonly rank: Int32Array;
  /** By sequence: its pieces, and the sites that the first so many of them take. */
  private readonly members: [Int32Array, Int32Array];
  private readonly taken: [Int32Array, Int32Array];
  private readonly length = new Int32Array(2);
  /** By sequence: the ranks of one net's first and last piece in it. */
  private readonly firstRank = new Int32Array(2);
  private readonly lastRank = new Int32Array(2);
  /** At `piece * stride + k`: what the piece pays when it is laid after k pieces of the other sequence. */
  private price = new Float64Array(0);
  private best = new Float64Array(0);
  private stride = 0;

  constructor(private readonly window: RowWindow) {
    const ints = (): Int32Array => new Int32Array(window.maxPieces + 1);
    this.order = ints();
    this.side = new Uint8Array(window.maxPieces);
    this.rank = ints();
    this.members = [ints(), ints()];
    this.taken = [ints(), ints()];
  }

  /** Finds the best order that keeps each sequence in its own order. Returns the change in weighted length. */
  merge(isInB: (piece: number) => boolean): number {
    const { pieces, nets } = this.window;
    this.deal(isInB);
    this.stride = pieces + 1;
    if (this.price.length < this.stride ** 2) {
      this.price = new Float64Array(2 * this.stride ** 2);
      this.best = new Float64Array(this.price.length);
    }
    this.price.fill(0, 0, pieces * this.stride);
    for (let net = 0; net < nets.count; net++) this.charge(net);
    return this.fillTable();
  }

  private deal(isInB: (piece: number) => boolean): void {
    const { start, pieces } = this.window;
    this.length.fill(0);
    for (let piece = 0; piece < pieces; piece++) {
      const side = (this.side[piece] = isInB(piece) ? 1 : 0);
      const rank = (this.rank[piece] = this.length[side]++);
      this.members[side][rank] = piece;
      this.taken[side][rank + 1] = this.taken[side][rank] + start[piece + 1] - start[piece];
    }
  }

  /** Adds the net's edges to the prices of its pieces. They count from the present edges, so no change costs 0. */
  private charge(net: number): void {
    const { nets, pieceOf, start, siteWidth } = this.window;
    const { firstRank, lastRank, price, length } = this;
    const [weight, outsideLeft, outsideRight] = [
      nets.weight[net],
      nets.outsideLeft[net],
      nets.outsideRight[net],
    ];
    let [leftEdge, rightEdge] = [outsideLeft, outsideRight];
    firstRank[0] = length[0];
    firstRank[1] = length[1];
    lastRank[0] = lastRank[1] = -1;
    for (let term = nets.firstTerm[net]; term >= 0; term = nets.nextTerm[term]) {
      const piece = pieceOf[nets.member[term]];
      firstRank[this.side[piece]] = this.rank[piece];
      if (lastRank[this.side[piece]] < 0) lastRank[this.side[piece]] = this.rank[piece];
      leftEdge = Math.min(leftEdge, nets.left[term]);
      rightEdge = Math.max(rightEdge, nets.right[term]);
    }
    for (let term = nets.firstTerm[net]; term >= 0;) {
      const piece = pieceOf[nets.member[term]];
      let [left, right] = [Infinity, -Infinity];
      for (; term >= 0 && pieceOf[nets.member[term]] === piece; term = nets.nextTerm[term]) {
        left = Math.min(left, nets.left[term]);
        right = Math.max(right, nets.right[term]);
      }
      const side = this.side[piece];
      const rank = this.rank[piece];
      const others = this.taken[1 - side];
      const lead = start[0] + this.taken[side][rank] - start[piece];
      const row = piece * this.stride;
      for (let k = rank === firstRank[side] ? firstRank[1 - side] : -1; k >= 0; k--) {
        const x = left + (lead + others[k]) * siteWidth;
        price[row + k] += weight * (leftEdge - (x < outsideLeft ? x : outsideLeft));
      }
      for (let k = rank === lastRank[side] ? length[1 - side] : -1; k > lastRank[1 - side]; k--) {
        const x = right + (lead + others[k]) * siteWidth;
        price[row + k] += weight * ((x > outsideRight ? x : outsideRight) - rightEdge);
      }
    }
  }

  private fillTable(): number {
    const { best, stride } = this;
    const [a, b] = this.members;
    const [n, m] = this.length;
    for (let i = 0; i <= n; i++) {
      for (let j = 0; j <= m; j++) {
        best[i * stride + j] = i + j === 0 ? 0 : Math.min(this.endingInA(i, j), this.endingInB(i, j));
      }
    }
    for (let i = n, j = m; i + j > 0;) {
      const [viaA, viaB] = [this.endingInA(i, j), this.endingInB(i, j)];
      // A tie keeps the present order.
      const takeA = viaA < viaB || (viaA === viaB && a[i - 1] > b[j - 1]);
      this.order[i + j - 1] = takeA ? a[--i] : b[--j];
    }
    return best[n * stride + m];
  }

  private endingInA(i: number, j: number): number {
    const { stride } = this;
    return i > 0
      ? this.best[(i - 1) * stride + j] + this.price[this.members[0][i - 1] * stride + j]
      : Infinity;
  }

  private endingInB(i: number, j: number): number {
    const { stride } = this;
    return j > 0 ? this.best[i * stride + j - 1] + this.price[this.members[1][j - 1] * stride + i] : Infinity;
  }
}
