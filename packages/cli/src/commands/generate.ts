import type { Generated } from '../generate/save.js';
import { defineCommand } from './command.js';
import type { Command } from './command.js';
import { integerFlag, JSON_OUTPUT, numberFlag, OUT, SEED } from './flags.js';

const knownOptimum = defineCommand({
  usage: 'known-optimum',
  summary: 'A Bookshelf design whose least possible wirelength is known',
  flags: (parser) =>
    parser.options({
      cells: { ...integerFlag('cells', 'How many cells', 1, 2_000_000), demandOption: true },
      utilisation: {
        ...numberFlag(
          'utilisation',
          'Cell area over row area, at most',
          'a number from 0.01 to 1',
          (share) => share >= 0.01 && share <= 1,
        ),
        default: 0.85,
      },
      seed: SEED,
      out: OUT,
      json: JSON_OUTPUT,
    }),
  async run({ cells, utilisation, seed = 1, out, json }) {
    const { knownOptimumFiles } = await import('../generate/known-optimum-files.js');
    return save(knownOptimumFiles({ cells, utilisation, seed }), out, json);
  },
});

const slotArrays = (['data30', 'data100'] as const).map((kind) =>
  defineCommand({
    usage: kind,
    summary: `A random Bookshelf design that fills ${kind.slice(4)} by ${kind.slice(4)} slots`,
    flags: (parser) =>
      parser.options({
        'one-row': { type: 'boolean', default: false, describe: 'Put all slots in one row' },
        seed: SEED,
        out: OUT,
        json: JSON_OUTPUT,
      }),
    async run({ oneRow, seed = 1, out, json }) {
      const { slotArrayFiles } = await import('../generate/slot-array.js');
      return save(slotArrayFiles({ kind, seed, oneRow }), out, json);
    },
  }),
);

const cutUp = defineCommand({
  usage: 'cut-up',
  summary: 'A rectangle cut into blocks, so that a perfect packing exists',
  flags: (parser) =>
    parser.options({
      width: { ...integerFlag('width', "The rectangle's width", 1, 1000), default: 15 },
      height: { ...integerFlag('height', "The rectangle's height", 1, 1000), default: 16 },
      pieces: { ...integerFlag('pieces', 'How many blocks', 1, 2000), default: 50 },
      concave: integerFlag('concave', 'How many of them are no rectangles (default: a fifth)', 0, 2000),
      'random-nets': {
        type: 'boolean',
        default: false,
        describe: 'Nets join any two pieces, and not neighbours',
      },
      seed: SEED,
      out: OUT,
      json: JSON_OUTPUT,
    }),
  async run({ width, height, pieces, concave = Math.floor(pieces / 5), randomNets, seed = 1, out, json }) {
    const { cutUpFiles } = await import('../generate/cut-up-files.js');
    return save(cutUpFiles({ width, height, pieces, concave, randomNets, seed }), out, json);
  },
});

const KINDS: readonly Command[] = [knownOptimum, ...slotArrays, cutUp];

export default defineCommand({
  usage: 'generate',
  summary: 'Make a design to experiment on',
  flags(parser) {
    for (const { register } of KINDS) register(parser);
    return parser.demandCommand(1, `Name a kind: ${KINDS.map(({ word }) => word).join(', ')}.`);
  },
  // Each kind is a command of its own.
  run: async () => undefined,
});

async function save(generated: Generated, out: string, json?: boolean): Promise<0> {
  await (await import('../generate/save.js')).saveGenerated(generated, out, json);
  return 0;
}
