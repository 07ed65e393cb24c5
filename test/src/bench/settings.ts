import { parseArgs } from 'node:util';
import { CellwrightError, messageOf } from '@cellwright/kernel';

export interface Peer {
  readonly name: string;
  /** The program and its arguments, with {aux}, {out} and {threads} still to be filled in. */
  readonly words: readonly string[];
}

export interface Settings {
  readonly paths: readonly string[];
  readonly suites: readonly string[];
  /** Empty for each suite's own choice. */
  readonly presets: readonly string[];
  readonly peers: readonly Peer[];
  /** The peers whose commands take {def}. */
  readonly routers: readonly Peer[];
  readonly threads?: number;
  readonly repeat?: number;
  readonly json: boolean;
  readonly help: boolean;
}

export const USAGE = `npm run bench -- [FOLDER|DESIGN...] [--suite NAME]... [-c PRESET]... [--threads N] [--repeat N]
                 [--peer NAME=COMMAND]... [--json]

COMMAND places the design {aux} and writes the .pl file {out}; {threads} is the thread count. It is split at
spaces, except inside quotes, and no shell sees it. For the routing suite, COMMAND routes {def} with {lef} and
{guide}, on the layers from {lowest} to {highest}, and writes the DEF {out}.`;

export function badUsage(message: string): CellwrightError {
  return new CellwrightError({ code: 'bad-usage', message, remedy: 'See "npm run bench -- --help".' });
}

const OPTIONS = {
  suite: { type: 'string', multiple: true },
  config: { type: 'string', short: 'c', multiple: true },
  peer: { type: 'string', multiple: true },
  threads: { type: 'string' },
  repeat: { type: 'string' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

export function parseSettings(args: string[]): Settings {
  try {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    const peers = (values.peer ?? []).map(parsePeer);
    const routes = ({ words }: Peer): boolean => words.some((word) => word.includes('{def}'));
    return {
      paths: positionals,
      suites: values.suite ?? [],
      presets: values.config ?? [],
      peers: peers.filter((peer) => !routes(peer)),
      routers: peers.filter(routes),
      threads: parseCount('threads', values.threads),
      repeat: parseCount('repeat', values.repeat),
      json: values.json ?? false,
      help: values.help ?? false,
    };
  } catch (error) {
    throw badUsage(messageOf(error));
  }
}

function parseCount(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${flag} needs a whole number from 1 up, not "${text}".`);
  return Number(text);
}

function parsePeer(text: string): Peer {
  const [, name, command = ''] = /^([^=\s]+)=(.*)$/s.exec(text) ?? [];
  if (!/\{(aux|def)\}/.test(command) || !command.includes('{out}')) {
    throw new Error(
      `--peer needs NAME=COMMAND, with {out} and either {aux} or {def} in the command, not "${text}".`,
    );
  }
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(command.replace(quoted, '')))
    throw new Error(`The command of peer "${name}" has an open quote.`);
  const words = command.match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? [];
  return { name, words: words.map((word) => word.replace(quoted, '$1$2')) };
}

/** Filled in after splitting, so a file's name is always part of one argument, whatever it holds. */
export function peerCommand(peer: Peer, values: Readonly<Record<string, string>>): string[] {
  return peer.words.map((word) =>
    word.replace(/\{(\w+)\}/g, (whole, key: string) => (Object.hasOwn(values, key) ? values[key] : whole)),
  );
}
