import { ExitCode, z } from '@cellwright/kernel';
import type { JobOutcome } from '@cellwright/kernel';

// Whatever comes through Redis is checked, and keys most of all, since they become file names.
const keys = z.array(z.string().regex(/^[0-9a-f]{64}$/));

export const jobSchema = z.object({
  id: z.string(),
  task: z.string(),
  inputs: keys,
  timeout: z.number().positive().optional(),
});

const flags = { sharedCores: z.boolean().optional(), transient: z.boolean().optional() };
const problem = z.object({
  code: z.string(),
  message: z.string(),
  remedy: z.string(),
  exitCode: z.enum(ExitCode).optional(),
});

export const outcomeSchema = z.union([
  z.object({ result: z.string(), outputs: keys, ...flags }),
  z.object({ problem, ...flags }),
]);

/** A job that the cluster, and not its flow, failed to finish. */
export function lostJob(cause: string): JobOutcome {
  const remedy = "Look at the workers' logs, and run the command again.";
  const message = `No worker finished the run: ${cause.replace(/\.$/, '')}.`;
  return {
    problem: { code: 'job-lost', message, remedy, exitCode: ExitCode.NoLegalResult },
    transient: true,
  };
}
