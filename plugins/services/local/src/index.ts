import { availableParallelism, totalmem } from 'node:os';
import { definePlugin, z } from '@cellwright/kernel';
import type { Executor } from '@cellwright/kernel';

/** Of the machine's memory, for one job. */
const MEMORY_SHARE = 0.6;

export default definePlugin({
  id: 'local',
  kind: 'executor',
  summary: 'Runs the jobs of a comparison in processes on this machine.',
  options: z.object({
    memory: z.number().min(0).default(0).meta({
      description: "What one job's process may hold; 0 means 60% of the machine's memory.",
      unit: 'MB',
    }),
    silence: z.number().positive().default(300).meta({
      description: 'How long a stage may work without awaiting context.proceed() before it counts as hung.',
      unit: 's',
    }),
    reuse: z.boolean().default(true).meta({
      description: 'Whether a process takes further jobs. Without it, every run starts with a cold compiler.',
      unit: '',
    }),
  }),

  create: ({ options }): Executor => ({
    async open(host) {
      // Every run loads this plugin with its config, and few need processes.
      const { ProcessPool } = await import('./pool.js');
      const machine = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;
      const memory = Math.ceil(options.memory || MEMORY_SHARE * machine);
      const concurrency = host.jobs ?? Math.max(1, Math.floor(availableParallelism() / host.threads));
      return new ProcessPool(host, { ...options, memory }, concurrency);
    },
  }),
});
