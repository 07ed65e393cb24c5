import { createService, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import bullmq from '../src/index.js';
import { jobSchema } from '../src/messages.js';

const elsewhere = 'It needs Redis, so test/e2e/cluster.real.test.ts runs it.';
testPlugin(bullmq, { skip: { results: elsewhere, 'round-trip': elsewhere } });

test.each(['http://user:hunter2@127.0.0.1', 'redis://:hunter2%@127.0.0.1', 'hunter2'])(
  'the bad URL %s is refused without being quoted',
  async (redis) => {
    const executor = await createService('executor', bullmq, { options: { redis } });
    const error = await executor.open({ log() {} }).catch((thrown) => thrown);
    expect(error.code).toBe('bad-redis-url');
    expect(JSON.stringify(error)).not.toContain('hunter2');
  },
);

test('a job can name neither a path nor a handler', () => {
  const job = { id: 'a', task: '', inputs: ['0'.repeat(64)] };
  expect(jobSchema.parse({ ...job, handler: './code.js' })).toEqual(job);
  expect(jobSchema.safeParse({ ...job, inputs: ['../file'] }).success).toBe(false);
});
