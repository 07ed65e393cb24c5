import { z } from '@cellwright/kernel';
import type { Problem, StageContext } from '@cellwright/kernel';
import type { Options } from './options.js';

const numbers = z.record(z.string(), z.number());

const messageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('progress'), fraction: z.number().min(0).max(1), values: numbers.optional() }),
  z.object({ type: z.literal('metrics'), values: numbers }),
  z.object({ type: z.literal('note'), message: z.string() }),
  z.object({ type: z.literal('warning'), message: z.string(), caveat: z.boolean().optional() }),
  z.object({ type: z.literal('failure'), message: z.string(), remedy: z.string().optional() }),
]);

/** What a program says on stdout, a line of JSON at a time. Any other line is its log. */
export class Messages {
  readonly metrics = new Map<string, number>();
  failure?: Problem;
  private readonly told = new Set<string>();

  constructor(private readonly context: Pick<StageContext<Options>, 'emit' | 'options'>) {}

  readonly take = (line: string): void => {
    if (!/^\s*\{.*"type"\s*:/.test(line)) return void process.stderr.write(`${line}\n`);
    const { data: message, error } = messageSchema.safeParse(parsed(line));
    if (!message) {
      const { path, message: cause } = error.issues[0];
      this.warnOnce(
        `A message of the program was passed over (${path.join('.') || 'it is not JSON'}: ${cause}).`,
      );
    } else if (message.type === 'metrics') this.record(message.values);
    else if (message.type === 'failure') {
      const { message: text, remedy = 'See what the program printed.' } = message;
      this.failure = { code: 'program-gave-up', message: text, remedy };
    } else this.context.emit(message);
  };

  private record(values: Readonly<Record<string, number>>): void {
    for (const [name, value] of Object.entries(values)) {
      if (Object.hasOwn(this.context.options.metrics, name)) this.metrics.set(name, value);
      else
        this.warnOnce(
          `The program's metric "${name}" is left out, as the option "metrics" does not declare it.`,
        );
    }
  }

  private warnOnce(message: string): void {
    if (!this.told.has(message)) this.context.emit({ type: 'warning', message });
    this.told.add(message);
  }
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
