import { join } from 'node:path';
import { ROOT } from '../src/paths.js';
import { bookshelfFiles, cellsOf, SMALL } from './bookshelf.js';
import { tempFolder } from './folders.js';
import { DEF, LEFS } from './silicon.js';
import { RANDOM_SDC, randomNetlist, timingFiles } from './timing.js';

const MACRO = { name: 'macro', width: 10, height: 20 };
const INPUTS = [
  bookshelfFiles(SMALL),
  bookshelfFiles({ cells: [...cellsOf(20, 4), MACRO], rows: 6, sites: 40 }),
  { ...LEFS, 'd.def': DEF },
  timingFiles(randomNetlist(1, 20), RANDOM_SDC),
  {
    'a.blocks': 'a softrectangular 8 0.5 2\nb softrectangular 8 0.5 2\n',
    'a.nets': 'NetDegree : 2\na B\nb B\n',
  },
  { 'a.channel': '1 0 2\n2 0 1\n' },
];

/** The files of a small design in each format. */
export function smallInputs(): string[][] {
  const written = INPUTS.map((files) => {
    const folder = tempFolder(files);
    const named = Object.keys(files).filter((name) => !/\.(nodes|nets|pl|scl)$/.test(name));
    return named.map((name) => join(folder, name));
  });
  return [...written, [join(ROOT, 'plugins/formats/yal/test/chip.yal')]];
}
