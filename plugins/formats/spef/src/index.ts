import { definePlugin } from '@cellwright/kernel';
import { PARASITICS } from '@cellwright/model';
import { readSource } from '@cellwright/text';
import { Assembly } from './assembly.js';
import { parseSpef } from './parse.js';

export default definePlugin({
  id: 'spef',
  kind: 'reader',
  summary: "Reads the resistances and capacitances of a design's wires from SPEF, for the timer.",
  reference: 'IEEE 1481, the Standard Parasitic Exchange Format.',
  extensions: ['.spef'],
  provides: [PARASITICS],
  async read({ design, paths, emit, proceed }) {
    const assembly = new Assembly(design);
    for (const path of paths) {
      const source = await readSource(path);
      assembly.add(source, parseSpef(source, emit), emit);
      await proceed();
    }
    return { artifacts: PARASITICS.holding(assembly.finish()) };
  },
});
