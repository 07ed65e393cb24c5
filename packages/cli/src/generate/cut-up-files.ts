import { Random } from '@cellwright/kernel';
import type { Point } from '@cellwright/model';
import { cutUp } from './cut-up.js';
import type { CutUpOptions } from './cut-up.js';
import type { Generated } from './save.js';

function formatCorners(corners: readonly Point[], origin: Point = { x: 0, y: 0 }): string {
  return corners.map(({ x, y }) => `(${x - origin.x}, ${y - origin.y})`).join(' ');
}

/** The pieces as a `.blocks` design with a net for each pair of neighbours, and the perfect packing that they came from. */
export function cutUpFiles(options: CutUpOptions & { readonly randomNets?: boolean }): Generated {
  const { width, height, concave, seed } = options;
  const pieces = cutUp(options);
  const name = `cut-up-${width}x${height}`;
  const origins = pieces.map(({ corners }) => ({
    x: Math.min(...corners.map(({ x }) => x)),
    y: Math.min(...corners.map(({ y }) => y)),
  }));
  const random = new Random(`cut-up nets ${seed}`);
  const anyTwo = (): number[] => random.shuffle([...pieces.keys()]).slice(0, 2);
  const nets = pieces
    .flatMap(({ neighbours }, piece) =>
      neighbours.map((other) => (options.randomNets ? anyTwo() : [other, piece])),
    )
    .map(([a, b]) => `NetDegree : 2\nb${a} B\nb${b} B`);
  const texts = {
    blocks: [
      'UCSC blocks 1.0',
      `# Outline : (0, 0) (0, ${height}) (${width}, ${height}) (${width}, 0)`,
      `NumSoftRectangularBlocks : 0\nNumHardRectilinearBlocks : ${pieces.length}\nNumTerminals : 0`,
      ...pieces.map(
        ({ corners }, piece) =>
          `b${piece} hardrectilinear ${corners.length} ${formatCorners(corners, origins[piece])}`,
      ),
    ],
    nets: [`UCLA nets 1.0\nNumNets : ${nets.length}\nNumPins : ${2 * nets.length}`, ...nets],
    pl: ['UCLA pl 1.0', ...pieces.map((_, piece) => `b${piece} 0 0`)],
    'perfect.pl': ['UCLA pl 1.0', ...origins.map(({ x, y }, piece) => `b${piece} ${x} ${y} : N`)],
  };
  return {
    files: Object.entries(texts).map(([ending, lines]) => ({
      name: `${name}.${ending}`,
      content: `${lines.join('\n')}\n`,
    })),
    summary: `A ${width} × ${height} rectangle in ${pieces.length} pieces, ${concave} of them concave:`,
    facts: {
      version: 1,
      kind: 'cut-up',
      ...{ width, height, pieces: pieces.length, concave, seed },
      design: `${name}.blocks`,
      optimalPlacement: `${name}.perfect.pl`,
    },
  };
}
