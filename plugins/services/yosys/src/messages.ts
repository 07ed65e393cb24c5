import { CellwrightError } from '@cellwright/kernel';
import type { SynthesisJob } from '@cellwright/model';
import type { YosysResult } from './run.js';
import type { SourceTree } from './sources.js';

const MOST_WARNINGS = 20;

/** Passes Yosys's warnings on, and throws its error, each at the user's file and line. */
export function reportOn({ ok, log }: YosysResult, sources: SourceTree, { paths, warn }: SynthesisJob): void {
  const placed = (text: string): { message: string; file: string; line?: number } => {
    const [, file, line] = /(source\d+\.v):(\d+)/.exec(text) ?? firstMention(text, sources) ?? [];
    const message = `Yosys: ${sources.outward(text.replace(/^.*?(ERROR|Warning): /, '')).replaceAll('\\', '')}`;
    return { message, file: file ? sources.outward(file) : paths[0], line: Number(line) || undefined };
  };
  const lines = [...new Set(log.split('\n'))];
  // The rest are about the library, or about steps of the script.
  const warnings = lines.filter(
    (line) => /Warning: /.test(line) && !/liberty|cell '|Selection "/i.test(line),
  );
  for (const warning of warnings.slice(0, MOST_WARNINGS)) warn(placed(warning));
  if (ok) return;
  throw new CellwrightError({
    code: 'synthesis-failed',
    ...placed(
      lines.find((line) => line.includes('ERROR: ')) ?? lines.findLast(Boolean) ?? 'It gave no reason.',
    ),
    remedy:
      'Correct the Verilog, and name every file that it needs. --set verilog.top=NAME chooses the top module.',
  });
}

/** For a message without a place: the first line that has the first name in it. */
function firstMention(text: string, { files }: SourceTree): [string, string, string] | undefined {
  const name = /\\(\w+)/.exec(text)?.[1];
  for (const [file, content] of name === undefined ? [] : Object.entries(files)) {
    const line = content.split('\n').findIndex((one) => new RegExp(`\\b${name}\\b`).test(one));
    if (line >= 0) return [text, file, String(line + 1)];
  }
  return undefined;
}
