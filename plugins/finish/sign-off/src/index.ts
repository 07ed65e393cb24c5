import { definePlugin } from '@cellwright/kernel';
import { SIGN_OFF } from '@cellwright/model';
import { checksOf } from './checks.js';

export default definePlugin({
  id: 'sign-off',
  // A writer still runs after a stage has failed.
  kind: 'writer',
  summary:
    'Tabulates rules, connectivity, power, antennas, setup, hold, limits and logic. A failed one fails the run.',
  provides: [SIGN_OFF],
  run(context) {
    const checks = checksOf(context);
    const rows = checks.map(({ name, status, detail }) => [name, status, detail]);
    const failed = checks.filter(({ status }) => status === 'failed');
    const result = {
      artifacts: SIGN_OFF.holding(checks.map(({ name, status, detail }) => ({ name, status, detail }))),
      figures: [{ kind: 'table' as const, title: 'Sign-off', header: ['Check', 'Result', 'Detail'], rows }],
    };
    if (failed.length === 0) return result;
    const failure = {
      code: 'sign-off-failed',
      message: `The layout must not be made. It fails on ${failed.map(({ name }) => name).join(', ')}.`,
      remedy: [...new Set(failed.map(({ remedy }) => remedy))].join(' '),
    };
    return { ...result, failure };
  },
});
