import type { Random } from '@cellwright/kernel';
import type { Team } from '@cellwright/numeric';
import type { Round } from './schedule.js';

// They mirror assembly/records.ts.
const [HOP, SLIDE, MIRROR, CROSS] = [0, 1, 2, 3];
const CARD = 8;
const [ALLOWANCE, KIND, ROWS, ALSO_MIRROR] = [4, 5, 6, 7];
const CARDS = 512;

/** The shares of the cards that stay in their row. The rest cross to another. */
const HOPS = 0.25;
const SLIDES = 0.2;
const MIRRORS = 0.03;
/** By kind: how far along the row a move may go, as a share of the round's reach. */
const REACH = [2, 0.25, 0, 1];
/** The share of the moves that also mirror a cell. */
const MIRRORING = 0.25;

/** The moves of one round, drawn in advance, so that the kernel can weigh several at once. */
export class Deck {
  readonly cards: Float32Array;
  private readonly words: Int32Array;

  /** `pitch` is the usual distance between rows. */
  constructor(
    team: Team,
    private readonly pitch: number,
    private readonly mirror: boolean,
  ) {
    this.cards = team.floats(CARD * CARDS);
    this.words = new Int32Array(this.cards.buffer, this.cards.byteOffset, this.cards.length);
  }

  deal({ temperature, reachX, reachY }: Round, random: Random): void {
    const { cards, words } = this;
    for (let at = 0; at < cards.length; at += CARD) {
      const kind = this.kindAt(at / cards.length);
      // Near places are tried more often than far ones.
      const spread = reachX * (random.next() - random.next());
      const rows = (random.int(2) ? 1 : -1) * (1 + Math.floor(reachY * random.next() * random.next()));
      const dx = REACH[kind] * spread;
      const dy = kind === CROSS ? rows * this.pitch : 0;
      cards.set([dx, dy, -dx, -dy], at);
      // So a move that costs d passes with probability exp(-d / T).
      cards[at + ALLOWANCE] = -temperature * Math.log(1 - random.next());
      words[at + KIND] = kind;
      words[at + ROWS] = rows;
      words[at + ALSO_MIRROR] = +(this.mirror && kind !== MIRROR && random.next() < MIRRORING);
    }
  }

  private kindAt(share: number): number {
    if (share < HOPS) return HOP;
    if (share < HOPS + SLIDES) return SLIDE;
    return this.mirror && share < HOPS + SLIDES + MIRRORS ? MIRROR : CROSS;
  }
}
