import { methodNote, presetsOf, PROBLEM_COLUMN, TRIAL_COLUMNS, trialRow } from '../comparison.js';
import { generateDesign } from '../designs.js';
import { ratio } from '../statistics.js';
import type { Row, Suite } from '../suite.js';
import { tryPreset } from '../trial.js';

export const scale: Suite = {
  name: 'scale',
  summary: 'From 100,000 generated cells to 1,000,000',
  async run(bench) {
    const small = await generateDesign(bench, 100_000);
    const large = await generateDesign(bench, 1_000_000);
    const rows: Row[] = [];
    for (const preset of presetsOf(bench, 'default')) {
      const before = await tryPreset(bench, small, preset);
      const after = await tryPreset(bench, large, preset);
      rows.push(
        { ...trialRow(small, preset, before), overOptimum: ratio(before.hpwl, small.baseline?.hpwl) },
        {
          ...trialRow(large, preset, after),
          overOptimum: ratio(after.hpwl, large.baseline?.hpwl),
          timeGrowth: ratio(after.seconds, before.seconds),
          memoryGrowth: ratio(after.megabytes, before.megabytes),
        },
      );
    }
    const columns = [
      ...TRIAL_COLUMNS,
      { key: 'overOptimum', title: 'Over optimum', digits: 3 },
      { key: 'timeGrowth', title: 'Time growth', digits: 1 },
      { key: 'memoryGrowth', title: 'Memory growth', digits: 1 },
      PROBLEM_COLUMN,
    ];
    const target =
      'Target: 1,000,000 cells in 90 s and 2 GB, at most 13 times the time and 11 times the memory.';
    return { columns, rows, notes: [methodNote(bench), target], ok: rows.every(({ legal }) => legal) };
  },
};
