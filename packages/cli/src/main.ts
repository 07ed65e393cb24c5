import { Console } from 'node:console';
import { COMMANDS } from './commands/index.js';
import { FailureError, failureOf } from './failure.js';
import { manifest } from './manifest.js';
import { printJson, tell } from './terminal/text.js';

/** Runs the command line, and ends the process. */
export async function main(args: readonly string[]): Promise<never> {
  const streams = [process.stdout, process.stderr];
  // A reader that has seen enough, such as `head`, must not turn into a crash.
  for (const stream of streams) stream.on('error', ignoreClosedPipe);
  try {
    await dispatch(args);
  } catch (error) {
    await reportFailure(error, args.includes('--json'));
  }
  // Whatever a plugin left running ends here, once all output is on its way.
  await Promise.all(streams.map((stream) => new Promise((resolve) => stream.write('', resolve))));
  process.exit();
}

async function dispatch(args: readonly string[]): Promise<void> {
  const chosen = COMMANDS.find(({ word }) => word === args[0]);
  await chosen?.warmUp?.();
  const { default: yargs } = await import('yargs');
  const parser = yargs(args)
    .scriptName('cellwright')
    .usage('Lay out chips with swappable algorithms.\n\nUsage: $0 COMMAND [options]')
    .locale('en')
    .parserConfiguration({ 'greedy-arrays': false, 'dot-notation': false, 'boolean-negation': false })
    .demandCommand(1, 'Name a command.')
    .recommendCommands()
    .updateStrings({ 'Did you mean %s?': 'There is no such command. Did you mean "%s"?' })
    .strict()
    .version(manifest.version)
    .alias('h', 'help')
    .wrap(Math.min(110, process.stdout.columns || 110))
    .exitProcess(false)
    .middleware(() => {
      // Only results go to stdout, whatever a config or a plugin logs.
      globalThis.console = new Console(process.stderr);
    })
    .fail((message, error) => {
      throw message ? usageError(message, chosen?.word) : error;
    });
  for (const { register } of COMMANDS) register(parser);
  skipUnaskedHelp(parser);
  await parser.parseAsync();
}

interface YargsInternals {
  getInternalMethods?(): { getUsageInstance?(): object };
}

/** yargs lays out a command's help as it starts the command, in case that fails. It takes 0.1 s, and we never show it. */
function skipUnaskedHelp(parser: object): void {
  const usage = (parser as YargsInternals).getInternalMethods?.().getUsageInstance?.();
  if (usage) Object.assign(usage, { cacheHelpMessage: () => undefined });
}

function usageError(message: string, word?: string): FailureError {
  const command = word ? `${word} ` : '';
  const remedy = `"cellwright ${command}--help" shows the usage.`;
  return new FailureError({ problem: { code: 'bad-usage', message, remedy, exitCode: 2 } });
}

async function reportFailure(error: unknown, json: boolean): Promise<void> {
  const { ExitCode, formatProblem } = await import('@cellwright/kernel');
  const { problem, stack } = await failureOf(error);
  tell(formatProblem(problem));
  if (stack && process.env.CELLWRIGHT_DEBUG === '1') tell(stack);
  if (json) printJson({ legal: false, error: problem });
  process.exitCode = problem.exitCode ?? ExitCode.BadInput;
}

function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') throw error;
}
