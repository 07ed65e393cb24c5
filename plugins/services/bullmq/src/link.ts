import { CellwrightError, interrupted, messageOf } from '@cellwright/kernel';
import type { Entries } from '@cellwright/kernel';
import { Redis } from 'ioredis';

export interface Settings {
  readonly redis: string;
  readonly queue: string;
  /** In seconds. */
  readonly lease: number;
}

/** Seconds for which Redis keeps an entry or a result that nobody has come for. */
export const KEEP = 24 * 60 * 60;
/** Milliseconds between attempts to get a lost server back. */
const RECONNECT = 500;
/** Milliseconds that the first contact may take. */
const PATIENCE = 10_000;

/** The connection to Redis. Once made, it outlasts restarts: commands wait until the server is back. */
export class Link {
  readonly redis: Redis;
  /** The server's address without the credentials. */
  readonly address: string;
  private readonly secrets: string[];
  private established = false;

  constructor(
    private readonly settings: Settings,
    private readonly log: (text: string) => void,
  ) {
    const url = parseUrl(settings.redis || process.env.CELLWRIGHT_REDIS_URL);
    this.address = `${url.protocol}//${url.host}`;
    const given = [url.password, url.searchParams.get('password') ?? ''].filter(Boolean);
    this.secrets = [...given, ...given.map(decodeURIComponent)];
    this.redis = new Redis(url.href, {
      lazyConnect: true,
      maxRetriesPerRequest: null,
      retryStrategy: () => (this.established ? RECONNECT : null),
    });
  }

  async connect(): Promise<this> {
    let cause: unknown;
    this.redis.on('error', (error) => (cause ??= error));
    const timer = setTimeout(() => {
      cause ??= 'it does not answer';
      this.redis.disconnect();
    }, PATIENCE);
    try {
      await this.redis.connect();
      await this.redis.ping();
    } catch (error) {
      this.redis.disconnect();
      throw this.failure(cause ?? error);
    } finally {
      clearTimeout(timer);
    }
    this.established = true;
    let lost = false;
    this.redis.on('reconnecting', () => {
      if (!lost) this.tell(`Lost ${this.address}; waiting for it to come back.`);
      lost = true;
    });
    this.redis.on('ready', () => {
      if (lost) this.tell(`${this.address} is back.`);
      lost = false;
    });
    return this;
  }

  tell(text: string): void {
    this.log(`${text}\n`);
  }

  /** An error's text, fit for a log. The error itself may carry the command that held the password. */
  explain(error: unknown): string {
    const text = messageOf(error) || String((error as NodeJS.ErrnoException).code);
    return this.secrets.reduce((sofar, secret) => sofar.replaceAll(secret, '***'), text);
  }

  failure(error: unknown): CellwrightError {
    return new CellwrightError({
      code: 'redis-failed',
      message: `Cannot use Redis at ${this.address}: ${this.explain(error).replace(/\.$/, '')}.`,
      remedy: 'Check that the server runs and has memory, and the address and the password.',
    });
  }

  /** Puts entries on the server. Unless `replace` is set, one that is there already is only kept longer. */
  async upload(keys: readonly string[], from: Entries, replace = false): Promise<void> {
    for (const key of keys) {
      if (!replace && (await this.redis.expire(this.nameOf(key), KEEP))) continue;
      const bytes = await from.read(key);
      if (!bytes) continue;
      const content = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
      await this.redis.set(this.nameOf(key), content, 'EX', KEEP);
    }
  }

  /** False if the server lacks the entry. */
  async download(key: string, into: Entries): Promise<boolean> {
    const bytes = await this.redis.getBuffer(this.nameOf(key));
    if (bytes) await into.write(key, bytes);
    return bytes !== null;
  }

  /** Frees the server's memory of entries that have arrived. */
  async forget(keys: readonly string[]): Promise<void> {
    if (keys.length > 0) await this.redis.del(keys.map((key) => this.nameOf(key)));
  }

  private nameOf(key: string): string {
    return `${this.settings.queue}:entry:${key}`;
  }
}

/** The text is never quoted back, as it may hold a password. */
function parseUrl(text: string | undefined): URL {
  try {
    const url = new URL(text ?? '');
    decodeURIComponent(url.username + url.password + url.searchParams.get('password'));
    if (/^rediss?:$/.test(url.protocol) && url.hostname !== '') return url;
  } catch {
    // Told below.
  }
  throw new CellwrightError({
    code: 'bad-redis-url',
    message: text ? 'The Redis URL is not valid.' : 'No Redis server is named.',
    remedy:
      'Give --redis redis://[USER:PASSWORD@]HOST:PORT, or set CELLWRIGHT_REDIS_URL. Percent-encode the password.',
  });
}

/** A command waits for as long as the server is away, and an abort must not. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(interrupted());
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
