import { methodNote, presetsOf, PROBLEM_COLUMN, TRIAL_COLUMNS, trialRow } from '../comparison.js';
import { sharedDesigns } from '../designs.js';
import { ratio } from '../statistics.js';
import type { Row, Suite } from '../suite.js';
import { tryPreset } from '../trial.js';

export const threads: Suite = {
  name: 'threads',
  summary: 'Several threads against one, on ibm14',
  async run(bench) {
    const [design] = sharedDesigns(['iccad04-replace/ibm14/ibm14.aux']);
    const count = bench.threads ?? 2;
    const rows: Row[] = [];
    for (const preset of presetsOf(bench)) {
      const one = await tryPreset(bench, design, preset, 1);
      const many = await tryPreset(bench, design, preset, count);
      const sameBytes = one.legal && many.legal && new Set([...one.digests, ...many.digests]).size === 1;
      const speedUp = ratio(one.seconds, many.seconds);
      rows.push(
        { ...trialRow(design, preset, one), threads: 1 },
        { ...trialRow(design, preset, many), threads: count, speedUp, sameBytes },
      );
    }
    const columns = [
      ...TRIAL_COLUMNS.toSpliced(2, 0, { key: 'threads', title: 'Threads', digits: 0 }),
      { key: 'speedUp', title: 'Speed-up', digits: 2 },
      { key: 'sameBytes', title: 'Same bytes' },
      PROBLEM_COLUMN,
    ];
    const notes = [
      methodNote(bench),
      'Target: two threads 1.7 times as fast as one, with the same placement file.',
    ];
    return { columns, rows, notes, ok: rows.every(({ sameBytes }) => sameBytes !== false) };
  },
};
