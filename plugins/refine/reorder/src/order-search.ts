import { WindowNets } from '@cellwright/model';
import type { DetailModel } from '@cellwright/model';

/**
 * The best of all orders of a window, by dynamic programming over the set of cells placed so far from the
 * left, which alone decides where the next one starts. A net pays for its left edge when its first member
 * is placed, and for its right edge when its last is. That is exact while pins lie within their cells.
 */
export class OrderSearch {
  private readonly nets: WindowNets;
  private readonly cells: Int32Array;
  private size = 0;
  /** The sites left empty before the first, second, ... cell of an order. */
  private readonly gapBefore: Int32Array;
  /** By set of members, a bit each: its least cost, the member then placed last, and the site after that. */
  private readonly cost: Float64Array;
  private readonly last: Int32Array;
  private readonly end: Int32Array;
  /** By member: where its terms start and end in the two arrays below. */
  private readonly termStart: Int32Array;
  private readonly termEnd: Int32Array;
  /** The other members on the term's net, a bit each. */
  private readonly others: Int32Array;
  /** Five numbers a term: the net's weight, the term's left and right, and the outside pins' left and right. */
  private readonly terms: Float64Array;
  private readonly bestSite: Int32Array;
  private bestCost = 0.5;

  constructor(
    private readonly model: DetailModel,
    capacity: number,
  ) {
    const { pins } = model.layout.design;
    this.nets = new WindowNets(model.boxes);
    this.cells = new Int32Array(capacity);
    this.gapBefore = new Int32Array(capacity);
    this.cost = new Float64Array(1 << capacity);
    this.last = new Int32Array(1 << capacity);
    this.end = new Int32Array(1 << capacity);
    this.termStart = new Int32Array(capacity);
    this.termEnd = new Int32Array(capacity);
    this.others = new Int32Array(pins.count);
    this.terms = new Float64Array(5 * pins.count);
    this.bestSite = new Int32Array(capacity);
  }

  /** Takes the window that starts with `first`, and says whether it holds the segment's last cell. */
  open(first: number): boolean {
    let cell = first;
    for (this.size = 0; cell >= 0 && this.size < this.cells.length; cell = this.model.layout.next[cell]) {
      this.cells[this.size++] = cell;
    }
    return cell < 0;
  }

  lastDisturbed(): number {
    let latest = 0;
    for (let at = 0; at < this.size; at++)
      latest = Math.max(latest, this.model.boxes.disturbed[this.cells[at]]);
    return latest;
  }

  /** Tries every order with the gaps as they are, and with all of the white space at either end. */
  commitBestOrder(): void {
    const { layout, moves } = this.model;
    const { cells, size, gapBefore } = this;
    if (size < 2) return;
    this.listTerms();
    let present = 0;
    let white = 0;
    for (let member = 0; member < size; member++) {
      present += this.price(member, (1 << member) - 1, 0);
      gapBefore[member] = member > 0 ? layout.site[cells[member]] - layout.end(cells[member - 1]) : 0;
      white += gapBefore[member];
    }
    const toBeat = (this.bestCost = present - moves.noise);
    this.search();
    if (white > 0) {
      gapBefore.fill(0);
      this.search();
      gapBefore[0] = white;
      this.search();
    }
    if (this.bestCost === toBeat) return;
    for (let member = 0; member < size; member++) {
      const cell = cells[member];
      if (this.bestSite[member] !== layout.site[cell])
        moves.add(cell, layout.segment[cell], this.bestSite[member]);
    }
    moves.commitIfShorter();
  }

  private search(): void {
    const { site, width, index, segment } = this.model.layout;
    const { cells, size, cost, last, end } = this;
    const siteWidth = index.siteWidth[segment[cells[0]]];
    const all = (1 << size) - 1;
    end[0] = site[cells[0]];
    for (let set = 1; set <= all; set++) {
      const gap = this.gapBefore[countBits(set) - 1];
      cost[set] = Infinity;
      for (let member = 0; member < size; member++) {
        const before = set & ~(1 << member);
        if (before === set) continue;
        const start = end[before] + gap;
        const total = cost[before] + this.price(member, before, (start - site[cells[member]]) * siteWidth);
        if (total >= cost[set]) continue;
        cost[set] = total;
        last[set] = member;
        end[set] = start + width[cells[member]];
      }
    }
    if (cost[all] >= this.bestCost) return;
    this.bestCost = cost[all];
    for (let set = all; set > 0; set ^= 1 << last[set])
      this.bestSite[last[set]] = end[set] - width[cells[last[set]]];
  }

  /** What a member adds when it moves by `shift` and has the set `before` on its left. */
  private price(member: number, before: number, shift: number): number {
    const { terms, others } = this;
    let sum = 0;
    for (let term = this.termStart[member], end = this.termEnd[member]; term < end; term++) {
      // min(a, b) and max(a, b) are (a + b ∓ |a - b|) / 2, which needs no branch that is hard to predict.
      const at = 5 * term;
      const left = terms[at + 1] + shift;
      const right = terms[at + 2] + shift;
      const isFirst = +((others[term] & before) === 0);
      const isLast = +((others[term] & ~before) === 0);
      const leftEdge = left + terms[at + 3] - Math.abs(left - terms[at + 3]);
      const rightEdge = right + terms[at + 4] + Math.abs(right - terms[at + 4]);
      sum += terms[at] * (isLast * rightEdge - isFirst * leftEdge);
    }
    return sum / 2;
  }

  /** Groups the window's terms by member, and leaves out the nets whose length no order can change. */
  private listTerms(): void {
    const { layout } = this.model;
    const { nets, cells, size, terms } = this;
    const { pinStart } = layout.design.cells;
    const segment = layout.segment[cells[0]];
    const from = layout.index.x0[segment] + layout.site[cells[0]] * layout.index.siteWidth[segment];
    const to = layout.index.x0[segment] + layout.end(cells[size - 1]) * layout.index.siteWidth[segment];
    nets.gather(cells, size);
    for (let member = 0, start = 0; member < size; member++) {
      this.termStart[member] = this.termEnd[member] = start;
      start += pinStart[cells[member] + 1] - pinStart[cells[member]];
    }
    for (let net = 0; net < nets.count; net++) {
      if (nets.outsideLeft[net] <= from && nets.outsideRight[net] >= to) continue;
      let members = 0;
      for (let term = nets.firstTerm[net]; term >= 0; term = nets.nextTerm[term])
        members |= 1 << nets.member[term];
      for (let term = nets.firstTerm[net]; term >= 0; term = nets.nextTerm[term]) {
        const at = this.termEnd[nets.member[term]]++;
        this.others[at] = members & ~(1 << nets.member[term]);
        terms[5 * at] = nets.weight[net];
        terms[5 * at + 1] = nets.left[term];
        terms[5 * at + 2] = nets.right[term];
        // An outside edge beyond the far side of the window never counts, and must be finite.
        terms[5 * at + 3] = Math.min(nets.outsideLeft[net], to);
        terms[5 * at + 4] = Math.max(nets.outsideRight[net], from);
      }
    }
  }
}

function countBits(bits: number): number {
  let count = 0;
  for (; bits > 0; bits &= bits - 1) count++;
  return count;
}
