import { difference } from '@cellwright/model/plain';
import type { Edits } from '../../../src/layout/edits.js';
import type { Layout } from '../../../src/layout/protocol.js';
import type { Question } from './judge-worker.js';
import type { Verdict } from './verdict.js';

interface Case {
  readonly layout: Layout;
  /** Called when the case's turn comes, so that a drag pays only for the positions that are judged. */
  readonly edits: () => Edits;
  readonly onVerdict: (verdict: Verdict) => void;
}

/** Checks layouts in another thread. Of the cases that come while it is busy, it takes only the last. */
export class Judge {
  private worker?: Worker;
  private known?: Layout;
  private current?: Case;
  private next?: Case;

  constructor(private readonly onError: (message: string) => void) {}

  /** Loads the thread's code while the server is sure to be there. */
  prepare(): void {
    this.worker ??= this.start();
  }

  ask(next: Case): void {
    this.next = next;
    if (!this.current) this.proceed();
  }

  private proceed(): void {
    [this.current, this.next] = [this.next, undefined];
    if (!this.current) return;
    const { layout, edits } = this.current;
    const bare = { ...layout, figures: [] };
    (this.worker ??= this.start()).postMessage({
      patch: difference(this.known, bare),
      edits: edits(),
    } satisfies Question);
    this.known = bare;
  }

  private start(): Worker {
    const worker = new Worker(new URL('./judge-worker.ts', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<Verdict>) => {
      this.current?.onVerdict(data);
      this.proceed();
    };
    worker.onerror = ({ message }) => {
      worker.terminate();
      this.worker = this.known = undefined;
      if (this.current)
        this.onError(`The layout could not be checked: ${message ?? 'the checker did not start'}.`);
      this.proceed();
    };
    return worker;
  }
}
