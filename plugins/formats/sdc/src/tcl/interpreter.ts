import { LIMITS, quote } from '@cellwright/text';
import type { Emit, Source } from '@cellwright/text';
import { Call } from '../call.js';
import type { Draft } from '../draft.js';
import type { Objects } from '../objects.js';
import { itemsOf, Mistake, textOf, Unsupported, valueOfItem } from '../values.js';
import type { Value } from '../values.js';
import type { Budget } from './budget.js';
import { calculate } from './expr.js';
import type { SourcedFiles } from './files.js';
import { EXPAND, ScriptParser } from './script.js';
import type { Command, Part, Word } from './script.js';
import type { Variables } from './variables.js';

/** What a command may see and change. There is no way from here to programs, the environment, or files but those sourced. */
export interface World {
  readonly draft: Draft;
  readonly objects: Objects;
  readonly variables: Variables;
  readonly budget: Budget;
  readonly files: SourcedFiles;
}

export type Scope = Interpreter;

type Action<Result> = (call: Call, scope: Scope) => Result;

export interface Meaning {
  /** Its options, as `Call` takes them. */
  readonly usage?: string;
  /** The most arguments that it takes besides. */
  readonly most?: number;
  /** Whether no slack can come out better for its being left out, in whole or in part. */
  readonly relaxes?: boolean;
  /** Whether it pays for its own work, and not by the size of its arguments and its result. */
  readonly thrifty?: boolean;
  readonly apply: Action<Value> | Action<void>;
}

export type Vocabulary = Readonly<Record<string, Meaning>>;

export interface Place {
  readonly source: Source;
  readonly offset: number;
}

/** Commands, and where their text starts. Without that, they are all put at the command that runs them. */
export interface Script {
  readonly commands: readonly Command[];
  readonly start?: Place;
}

/** How `break`, `continue`, `return` and `exit` leave the commands around them. It is no error, and has no stack. */
export class Jump {
  constructor(
    readonly kind: 'break' | 'continue' | 'return' | 'exit',
    readonly value: Value = '',
  ) {}
}

const MOST_WARNINGS = 100;
/** What timing tools take for a bus bit when it stands in brackets, as in `d[$i]`. */
const BUS_BIT = /^(\d+(:\d+)?|\*)$/;

/** Runs commands by the rules of Tcl, within a budget of steps. */
export class Interpreter implements World {
  readonly draft: Draft;
  readonly objects: Objects;
  readonly variables: Variables;
  readonly budget: Budget;
  readonly files: SourcedFiles;
  /** The vocabulary, and then the procedures too. */
  readonly meanings: Map<string, Meaning>;
  /** Of the statement at hand. */
  place!: Place;
  private relaxes = false;
  /** Where the text of the script at hand starts, and where each text in braces was last seen. */
  private start?: Place;
  private readonly braces = new Map<string, Place>();
  private readonly warned = new Set<string>();
  private hidden?: { readonly place: Place; caveat: boolean };
  private depth = 0;

  constructor(
    vocabulary: Vocabulary,
    world: World,
    private readonly emit: Emit,
  ) {
    ({
      draft: this.draft,
      objects: this.objects,
      variables: this.variables,
      budget: this.budget,
      files: this.files,
    } = world);
    this.meanings = new Map(Object.entries(vocabulary));
  }

  /** Reads a file that the user named. */
  read(source: Source): void {
    this.budget.allow(source.bytes.length);
    this.place = { source, offset: 0 };
    this.locating(() => {
      try {
        this.runFile(source);
      } catch (error) {
        if (!(error instanceof Jump)) throw error;
        if (error.kind === 'exit') this.warn('The reading of this file ends here, at "exit".');
        else
          throw new Mistake(
            'bad-syntax',
            `"${error.kind}" stands outside any loop.`,
            'Take it out, or use "return".',
          );
      }
    });
  }

  /** Gives a mistake the file and the line at which it was made. */
  locating<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      const { code, message, remedy } = error;
      throw this.place.source.error(this.place.offset, { code, message, remedy });
    }
  }

  runFile(source: Source): Value {
    const commands = new ScriptParser(source.bytes, (offset, fault) =>
      source.error(offset, fault),
    ).commands();
    return this.untilReturn({ commands, start: { source, offset: 0 } });
  }

  untilReturn(script: Script): Value {
    try {
      return this.run(script);
    } catch (error) {
      if (error instanceof Jump && error.kind === 'return') return error.value;
      throw error;
    }
  }

  parse(value: Value): Script {
    const text = this.budget.value(textOf(value));
    const start = this.braces.get(text);
    const { source, offset } = start ?? this.place;
    const parser = new ScriptParser(Buffer.from(text), (at, fault) =>
      source.error(offset + (start ? at : 0), fault),
    );
    return { commands: parser.commands(), start };
  }

  /** A statement with something in it that is not read is left out, with a warning. */
  run({ commands, start }: Script): Value {
    const outer = { place: this.place, start: this.start, depth: this.depth, relaxes: this.relaxes };
    let result: Value = '';
    this.budget.step();
    try {
      for (const command of commands) {
        this.place = start ? { source: start.source, offset: start.offset + command.offset } : outer.place;
        this.start = start;
        this.depth = outer.depth;
        const [name] = command.words[0];
        this.relaxes = typeof name === 'string' && this.meanings.get(name)?.relaxes === true;
        try {
          result = this.evaluate(command);
        } catch (error) {
          if (!(error instanceof Unsupported)) throw error;
          this.warn(`${error.message}, so this line is not used.`);
          result = '';
        }
      }
    } finally {
      this.start = outer.start;
      this.depth = outer.depth;
      this.relaxes = outer.relaxes;
    }
    // After an error the place stays, to say where it was.
    this.place = outer.place;
    return result;
  }

  calculate(value: Value): string {
    const { start } = this;
    this.start = undefined;
    try {
      return calculate(this.budget.value(textOf(value)), (word) =>
        this.budget.value(textOf(this.valueOf(word))),
      );
    } finally {
      this.start = start;
    }
  }

  /** Of something that was left out. Unless the statement only relaxes the constraints, it is a caveat of the run. */
  readonly warn = (message: string, place = this.place): void => this.tell(message, !this.relaxes, place);

  /** Of something that was done as it says, and may yet surprise. */
  readonly remark = (message: string): void => this.tell(message, false, this.place);

  /** Says that there were more warnings than were shown, if there were. */
  finish(): void {
    if (!this.hidden) return;
    const { place, caveat } = this.hidden;
    this.show('From here on, warnings about constraints are not shown.', caveat, place);
  }

  private tell(message: string, caveat: boolean, place: Place): void {
    const key = `${place.offset} ${place.source.path} ${message}`;
    if (this.warned.has(key)) return;
    if (this.warned.size >= MOST_WARNINGS) (this.hidden ??= { place, caveat }).caveat ||= caveat;
    else {
      this.warned.add(key);
      this.show(message, caveat, place);
    }
  }

  private show(message: string, caveat: boolean, { source, offset }: Place): void {
    this.emit({
      type: 'warning',
      message,
      file: source.path,
      line: source.lineAt(offset),
      ...(caveat && { caveat }),
    });
  }

  private evaluate({ words }: Command): Value {
    if (++this.depth > LIMITS.nesting)
      throw new Mistake(
        'nested-too-deep',
        'Commands are nested too deeply.',
        'Look for a procedure, a file or an expression that contains itself.',
      );
    const { budget } = this;
    budget.step();
    const name = textOf(this.valueOf(words[0]));
    if (/\p{Cc}|\ufffd/u.test(name))
      throw new Mistake('bad-syntax', `${quote(name)} is not text.`, 'Check that this is an SDC file.');
    const meaning =
      this.meanings.get(name) ??
      (BUS_BIT.test(name) && words.length === 1 ? { apply: () => `[${name}]` } : undefined);
    if (!meaning) throw new Unsupported(`The command ${quote(name)} is unknown`);
    const { usage, most = Infinity, thrifty, apply }: Meaning = meaning;
    const values = words
      .slice(1)
      .flatMap((word): Value[] =>
        word[0] === EXPAND ? itemsOf(this.valueOf(word.slice(1))).map(valueOfItem) : [this.valueOf(word)],
      );
    if (!thrifty) for (const value of values) budget.value(value);
    const call = new Call(name, values, usage);
    if (call.rest.length > most) {
      const message = `${name} has an argument too many: ${quote(textOf(call.rest[most]))}.`;
      throw new Mistake('bad-syntax', message, 'Put a list of names in braces.');
    }
    const result = apply(call, this) ?? '';
    this.depth--;
    return thrifty ? result : budget.value(result);
  }

  private valueOf(word: Word): Value {
    if (word.length === 1) return this.partValue(word[0]);
    return word.reduce<string>((text, part) => {
      const more = this.budget.value(textOf(this.partValue(part)));
      this.budget.boundText(text.length + more.length);
      return text + more;
    }, '');
  }

  private partValue(part: Part): Value {
    if (typeof part === 'string') return part;
    if ('commands' in part) return part.commands.reduce<Value>((_, command) => this.evaluate(command), '');
    if ('variable' in part)
      return this.variables.get(
        part.index ? `${part.variable}(${textOf(this.valueOf(part.index))})` : part.variable,
      );
    const { start } = this;
    if (start && /\s/.test(part.braced))
      this.braces.set(part.braced, { source: start.source, offset: start.offset + part.offset });
    return part.braced;
  }
}
