import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { CellwrightError, ExitCode, isCellwrightError, STAGE_KINDS } from '@cellwright/kernel';
import type { OutputFile, Problem, StageContext, StageResult } from '@cellwright/kernel';
import { FORMATS } from './formats.js';
import { Messages } from './messages.js';
import type { Options } from './options.js';
import { launch } from './program.js';
import type { Ending } from './program.js';

const PROTOCOL_VERSION = 1;

type Context = StageContext<Options>;

/** What a program gets on stdin, as one line of JSON. */
interface Request extends Pick<Options, 'params'> {
  readonly version: number;
  readonly input: string;
  readonly output: string;
  /** The folder whose files become outputs of the run. */
  readonly outputs: string;
  readonly scratch: string;
  readonly seed: number;
  readonly threads: number;
  readonly secondsLeft: number | null;
}

/** The design goes out, the program runs, and its result comes back. The kernel then verifies it like any other. */
export async function runProgram(context: Context): Promise<StageResult> {
  const { options, proceed } = context;
  const scratch = await mkdtemp(join(tmpdir(), 'cellwright-exec-'));
  try {
    const request = await prepare(context, scratch);
    const messages = new Messages(context);
    const ending = await launch({
      command: options.command.map((word) => filledIn(word, request)),
      folder: options.folder,
      scratch,
      input: `${JSON.stringify(request)}\n`,
      variables: { CELLWRIGHT_INPUT: request.input, CELLWRIGHT_OUTPUT: request.output },
      proceed,
      onLine: messages.take,
    });
    if (ending.status !== 0 && !ending.outOfTime && !messages.failure) throw crashed(options, ending);
    const result = await resultOf(context, request.output, ending.outOfTime);
    return {
      ...result,
      metrics: Object.fromEntries(messages.metrics),
      files: await filesIn(request.outputs),
      failure: messages.failure ?? (result ? undefined : missingResult(options, ending)),
    };
  } finally {
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}

async function prepare(context: Context, scratch: string): Promise<Request> {
  const { options, random, threads, secondsLeft } = context;
  const format = FORMATS[options.format];
  const files = await format.write(context);
  for (const { name, content } of files) await writeFile(join(scratch, name), content);
  const outputs = join(scratch, 'outputs');
  await mkdir(outputs);
  return {
    version: PROTOCOL_VERSION,
    input: join(scratch, files[0].name),
    output: join(scratch, format.resultName),
    outputs,
    scratch,
    seed: random.int(2 ** 31),
    threads,
    secondsLeft: secondsLeft() < Infinity ? secondsLeft() : null,
    params: options.params,
  };
}

function filledIn(word: string, request: Request): string {
  const names = /\{(?:(input|output|outputs|scratch|seed|threads)|params\.([\w-]+))\}/g;
  return word.replace(names, (whole, field: keyof Request | undefined, param: string) => {
    const value = field ? request[field] : request.params[param];
    if (field || Object.hasOwn(request.params, param))
      return typeof value === 'object' ? JSON.stringify(value) : String(value);
    const message = `The command has ${whole}, and the option "params" has no "${param}".`;
    throw new CellwrightError({ code: 'bad-option', message, remedy: 'Give it a value there.' });
  });
}

/** Undefined if there is none. A program that was stopped may have left half of one. */
async function resultOf(context: Context, file: string, stopped: boolean): Promise<StageResult | undefined> {
  if (!existsSync(file)) return undefined;
  try {
    return await FORMATS[context.options.format].read(file, context);
  } catch (error) {
    if (!isCellwrightError(error) || error.code === 'interrupted') throw error;
    if (stopped) return undefined;
    throw new CellwrightError({
      code: 'bad-result',
      message: `The result of ${shown(context.options)} is not valid: ${basename(file)}${error.line ? `:${error.line}` : ''}: ${error.message}`,
      remedy: error.remedy,
      exitCode: ExitCode.NoLegalResult,
    });
  }
}

async function filesIn(folder: string): Promise<OutputFile[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries
    .filter((entry) => entry.isFile() && !entry.name.startsWith('.'))
    .map(({ name }) => name);
  return Promise.all(
    names.sort().map(async (name) => ({ name, content: await readFile(join(folder, name)) })),
  );
}

function shown({ command }: Options): string {
  return `"${command.join(' ')}"`;
}

function crashed(options: Options, { status, signal, lastWords }: Ending): CellwrightError {
  const last = lastWords.trimEnd().split('\n').at(-1)?.trim();
  return new CellwrightError({
    code: 'program-failed',
    message: `${shown(options)} ended with ${signal ?? `exit code ${status}`}${last ? `: ${last}` : '.'}`,
    remedy: 'All that it printed stands above.',
    exitCode: ExitCode.NoLegalResult,
  });
}

/** A stage that moves nothing needs no result, and neither does one that only improves and ran out of time. */
function missingResult(options: Options, { outOfTime }: Ending): Problem | undefined {
  const { moves, optional } = STAGE_KINDS[options.kind];
  if (outOfTime ? optional : !moves) return undefined;
  return outOfTime
    ? {
        code: 'time-limit',
        message: `${shown(options)} had written no result when the time limit ended it.`,
        remedy: 'Raise --time-limit, or have the program save its best on SIGTERM.',
      }
    : {
        code: 'no-result',
        message: `${shown(options)} ended without writing a result.`,
        remedy:
          'It must write the file that {output} and CELLWRIGHT_OUTPUT name. If it only looks, set kind: analyzer.',
      };
}
