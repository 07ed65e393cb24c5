import { quote } from '@cellwright/text';
import type { Budget } from './tcl/budget.js';
import { Unsupported } from './values.js';

/** From the places in a name where a part of an expression may start, gives those where it may end. */
type Matcher = (name: string, starts: ReadonlySet<number>) => ReadonlySet<number>;

const TOKEN = /\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\{\d{1,2}(?:,\d{0,2})?\}|\(\?:|[^]/g;
const LONGEST = 400;

/**
 * A test of whole names against a regular expression. It follows all ways of matching at once and pays for each step,
 * where JavaScript's own would backtrack without bound on a pattern such as `(a*)*b`.
 */
export function compileRegular(pattern: string, budget: Budget): (name: string) => boolean {
  const refuse = (): never => {
    throw new Unsupported(`The regular expression ${quote(pattern)} is not understood`);
  };
  const tokens: string[] = pattern.length > LONGEST ? refuse() : (pattern.match(TOKEN) ?? []);
  let at = 0;

  const character = (token: string): Matcher => {
    let fits: RegExp;
    try {
      fits = new RegExp(/^(\\[^\w]|\\[dwsDWS]|\[.+\]|[^\\*+?])$/s.test(token) ? token : refuse());
    } catch {
      refuse();
    }
    return (name, starts) => {
      budget.items(starts.size);
      return new Set(
        [...starts]
          .filter((start) => start < name.length && fits.test(name[start]))
          .map((start) => start + 1),
      );
    };
  };
  const atom = (): Matcher => {
    const token = tokens[at++];
    if (token === '^' || token === '$')
      return (name, starts) =>
        new Set([...starts].filter((start) => start === (token === '^' ? 0 : name.length)));
    if (token !== '(' && token !== '(?:') return character(token);
    const inner = alternatives();
    return tokens[at++] === ')' ? inner : refuse();
  };
  const repeated = (once: Matcher): Matcher => {
    const bounds =
      { '*': '0,', '+': '1,', '?': '0,1' }[tokens[at] as '*'] ?? /^\{(.+)\}$/.exec(tokens[at] ?? '')?.[1];
    if (bounds === undefined) return once;
    at += tokens[at + 1] === '?' ? 2 : 1;
    const [least, most = least] = bounds.split(',').map((bound) => (bound === '' ? Infinity : Number(bound)));
    return (name, starts) => {
      const ends = new Set<number>();
      for (let count = 0, front = starts; front.size > 0 && count <= most; count++) {
        budget.items(1);
        if (count >= least) front = new Set([...front].filter((end) => !ends.has(end) && ends.add(end)));
        front = once(name, front);
      }
      return ends;
    };
  };
  const alternatives = (): Matcher => {
    const branches: Matcher[][] = [[]];
    while (at < tokens.length && tokens[at] !== ')') {
      if (tokens[at] === '|' && ++at) branches.push([]);
      else branches[branches.length - 1].push(repeated(atom()));
    }
    const along = (parts: Matcher[], name: string, starts: ReadonlySet<number>): ReadonlySet<number> =>
      parts.reduce((places, part) => (places.size > 0 ? part(name, places) : places), starts);
    return (name, starts) => new Set(branches.flatMap((parts) => [...along(parts, name, starts)]));
  };

  const whole = alternatives();
  if (at < tokens.length) refuse();
  return (name) => whole(name, new Set([0])).has(name.length);
}
