import { CellwrightError } from '@cellwright/kernel';
import { Scanner } from '@cellwright/text';
import type { Source } from '@cellwright/text';

/** The net at each column of the two edges; 0 where there is no pin. */
export interface ChannelPins {
  readonly top: readonly number[];
  readonly bottom: readonly number[];
}

const REMEDY = 'Give two lines of net numbers, the top edge first, with 0 for a column without a pin.';

export function parseChannel(source: Source): ChannelPins {
  const scanner = new Scanner(source, { lines: true, lineComments: ['#'], blanks: ',' });
  const top = parseEdge(scanner, 'top');
  const { start } = scanner;
  const bottom = parseEdge(scanner, 'bottom');
  if (bottom.length !== top.length) {
    const message = `The top edge has ${top.length} columns, and the bottom edge has ${bottom.length}.`;
    throw source.error(start, { code: 'uneven-channel', message, remedy: REMEDY });
  }
  if (!scanner.atEnd()) throw scanner.expected('the end of the file', REMEDY);
  return { top, bottom };
}

function parseEdge(scanner: Scanner, edge: string): number[] {
  if (scanner.atEnd()) throw scanner.expected(`the nets of the ${edge} edge`, REMEDY);
  const nets: number[] = [];
  while (!scanner.atLineEnd()) nets.push(scanner.integer('the number of a net', 0));
  scanner.endLine();
  return nets;
}

export function secondChannel(file: string): CellwrightError {
  const remedy = 'Route each channel in a run of its own, or give them all to cellwright compare.';
  return new CellwrightError({ code: 'several-channels', file, message: 'A run takes one channel.', remedy });
}
