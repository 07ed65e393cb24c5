import { formatNumber } from './text.js';

const CHANGES = {
  tie: ['tie cell', ''],
  buffer: ['buffer', ''],
  clock: ['clock buffer', ''],
  hold: ['hold buffer', ''],
  resized: ['cell', ' resized'],
  removed: ['buffer', ' removed'],
};

type Figures = Partial<Record<string, number>>;

/** The summary's rows on what timing repair added, and on the proof that the logic is still the input's. */
export function repairRows(result: object): string[][] {
  const { repair, logic } = result as { repair?: Figures; logic?: Figures };
  const changes = Object.entries(CHANGES).flatMap(([name, [noun, verb]]) => {
    const count = repair?.[name];
    return count ? `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}${verb}` : [];
  });
  const area = repair?.area ?? 0;
  const growth = `${formatNumber(Math.abs(Math.round(area)))} µm² ${area < 0 ? 'less' : 'more'}`;
  return [
    ...(changes.length > 0 ? [['Repairs', `${changes.join(', ')}; ${growth}`]] : []),
    ...(logic?.changed === 0 ? [['Logic', 'proved equal to the input']] : []),
  ];
}
