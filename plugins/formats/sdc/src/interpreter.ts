import { LIMITS, quote } from '@cellwright/text';
import type { Emit, Source } from '@cellwright/text';
import { Call } from './call.js';
import type { Draft } from './draft.js';
import type { Objects } from './objects.js';
import { ScriptParser } from './script.js';
import type { Command, Part, Word } from './script.js';
import { Mistake, textOf, Unsupported } from './values.js';
import type { Value } from './values.js';

/** What a command may see and change. There is no way from here to files, programs or the environment. */
export interface Scope {
  readonly draft: Draft;
  readonly objects: Objects;
  readonly variables: Map<string, Value>;
  readonly warn: (message: string) => void;
  /** Fills in the variables and commands of a text. */
  substitute(text: string): string;
}

type Action<Result> = (call: Call, scope: Scope) => Result;

export interface Meaning {
  /** Its options, as `Call` takes them. */
  readonly usage?: string;
  /** The most arguments that it takes besides. */
  readonly most?: number;
  readonly apply: Action<Value> | Action<void>;
}

export type Vocabulary = Readonly<Record<string, Meaning>>;

const MOST_WARNINGS = 100;
/** Of characters or items in a value. Doubling a variable line by line would otherwise exhaust memory. */
const LONGEST_VALUE = 2 ** 24;

/** Reads commands one after another. It has no loops, procedures or includes, so it always ends. */
export class Interpreter implements Scope {
  readonly variables = new Map<string, Value>();
  private place?: { source: Source; offset: number };
  private warnings = 0;
  private depth = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    readonly draft: Draft,
    readonly objects: Objects,
    private readonly emit: Emit,
  ) {}

  read(source: Source): void {
    for (const command of new ScriptParser(source).commands()) {
      this.place = { source, offset: command.offset };
      this.depth = 0;
      try {
        this.evaluate(command);
      } catch (error) {
        if (error instanceof Unsupported) this.warn(`${error.message}, so this line is not used.`);
        else if (!(error instanceof Mistake)) throw error;
        else
          throw source.error(command.offset, {
            code: error.code,
            message: error.message,
            remedy: error.remedy,
          });
      }
    }
  }

  readonly warn = (message: string): void => {
    if (!this.place || ++this.warnings > MOST_WARNINGS + 1) return;
    const shown =
      this.warnings > MOST_WARNINGS ? 'From here on, warnings about constraints are not shown.' : message;
    this.emit(this.place.source.warning(this.place.offset, shown));
  };

  substitute(text: string): string {
    if (!this.place) return text;
    return textOf(
      this.valueOf(new ScriptParser(this.place.source, Buffer.from(text), this.place.offset).quoted()),
    );
  }

  private evaluate({ words: [first, ...words] }: Command): Value {
    if (++this.depth > LIMITS.nesting)
      throw new Mistake(
        'nested-too-deep',
        'Commands are nested too deeply.',
        'Look for an expression that contains itself.',
      );
    const name = textOf(this.valueOf(first));
    if (/\p{Cc}|\ufffd/u.test(name))
      throw new Mistake('bad-syntax', `${quote(name)} is not text.`, 'Check that this is an SDC file.');
    if (!Object.hasOwn(this.vocabulary, name)) throw new Unsupported(`The command ${quote(name)} is unknown`);
    const { usage, most = Infinity, apply } = this.vocabulary[name];
    const call = new Call(
      name,
      words.map((word) => this.valueOf(word)),
      usage,
    );
    if (call.rest.length > most) {
      const message = `${name} has an argument too many: ${quote(textOf(call.rest[most]))}.`;
      throw new Mistake('bad-syntax', message, 'Put a list of names in braces.');
    }
    const result = bounded(apply(call, this) ?? '');
    this.depth--;
    return result;
  }

  private valueOf(word: Word): Value {
    if (word.length === 1) return this.partValue(word[0]);
    return word.reduce<string>((text, part) => bounded(text + textOf(this.partValue(part))), '');
  }

  private partValue(part: Part): Value {
    if (typeof part === 'string') return part;
    if ('commands' in part) return part.commands.reduce<Value>((_, command) => this.evaluate(command), '');
    return variableIn(this, part.variable);
  }
}

export function variableIn({ variables }: Scope, name: string): Value {
  const value = variables.get(name.replace(/^::/, ''));
  if (value !== undefined) return value;
  const remedy = 'Give it a value with "set" above this line. The environment is not read.';
  throw new Mistake('unknown-variable', `The variable ${quote(name)} has no value.`, remedy);
}

function bounded<T extends Value>(value: T): T {
  if (value.length <= LONGEST_VALUE) return value;
  throw new Mistake(
    'token-too-long',
    'A value here is too long.',
    'Look for a variable that is built from itself.',
  );
}
