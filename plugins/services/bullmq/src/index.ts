import { definePlugin, z } from '@cellwright/kernel';
import type { Executor } from '@cellwright/kernel';

export default definePlugin({
  id: 'bullmq',
  kind: 'executor',
  summary: 'Runs the jobs of a comparison on the machines where "cellwright worker" runs, through Redis.',
  reference: 'BullMQ, https://docs.bullmq.io.',
  options: z.object({
    redis: z.string().default('').meta({
      description: "The server's redis:// or rediss:// URL. If empty, CELLWRIGHT_REDIS_URL holds it.",
      unit: '',
    }),
    queue: z
      .string()
      .regex(/^[\w-]+$/)
      .default('cellwright')
      .meta({ description: 'Keeps groups of workers on one server apart.', unit: '' }),
    lease: z.number().min(1).default(30).meta({
      description: 'How long a worker may be silent before its job goes to another.',
      unit: 's',
    }),
  }),

  // BullMQ and its client take a while to load, so listing or checking this plugin leaves them alone.
  create: ({ options }): Executor => ({
    open: async (host) => (await import('./submit.js')).openQueue(options, host),
    serve: async (pool, host, signal) => (await import('./serve.js')).serveQueue(options, pool, host, signal),
  }),
});
