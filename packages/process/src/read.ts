import { CellwrightError, didYouMean } from '@cellwright/kernel';
import type { Problem } from '@cellwright/kernel';
import { readSource } from '@cellwright/text';
import { isNode, LineCounter, parseDocument } from 'yaml';
import { processSchema } from './schema.js';
import type { ProcessFile } from './schema.js';

export interface ReadProcess {
  readonly process: ProcessFile;
  /** An error that points at the line of a setting. */
  errorAt(path: readonly PropertyKey[], problem: Problem): CellwrightError;
}

const REMEDY = 'Correct it: "cellwright schema --process" prints every setting.';

export async function readProcessFile(file: string): Promise<ReadProcess> {
  const lineCounter = new LineCounter();
  const { bytes } = await readSource(file);
  const document = parseDocument(bytes.toString('utf8'), {
    lineCounter,
    prettyErrors: false,
    logLevel: 'error',
  });
  const errorAt: ReadProcess['errorAt'] = (path, problem) => {
    const nodes = path.map((_, dropped) => document.getIn(path.slice(0, path.length - dropped), true));
    const offset = nodes.find(isNode)?.range?.[0] ?? 0;
    return new CellwrightError({ ...problem, file, line: lineCounter.linePos(offset).line });
  };
  const notYaml = (cause: string, offset: number): CellwrightError =>
    new CellwrightError({
      code: 'bad-process',
      file,
      line: lineCounter.linePos(offset).line,
      message: `The process is not valid YAML: ${cause}.`,
      remedy: 'Correct the file.',
    });
  if (document.errors.length > 0) throw notYaml(document.errors[0].message, document.errors[0].pos[0]);
  let value: unknown;
  try {
    value = document.toJS();
  } catch (error) {
    throw notYaml((error as Error).message, 0);
  }

  const parsed = processSchema.safeParse(value);
  if (parsed.success) return { process: parsed.data, errorAt };
  if (['flow', 'extends', 'options'].some((key) => document.has(key))) {
    const message = 'A YAML file among the inputs must describe a process, and this one is a config.';
    throw errorAt([], { code: 'bad-process', message, remedy: 'Name it with --config.' });
  }
  const [issue] = parsed.error.issues;
  if (issue.code === 'unrecognized_keys') {
    const path = [...issue.path, issue.keys[0]];
    const remedy = didYouMean(issue.keys[0], issue.path.length === 0 ? settingNames() : []) + REMEDY;
    throw errorAt(path, {
      code: 'bad-process',
      message: `A process has no setting "${path.join('.')}".`,
      remedy,
    });
  }
  const subject = issue.path.length > 0 ? `The setting "${issue.path.join('.')}"` : 'The process';
  throw errorAt(issue.path, {
    code: 'bad-process',
    message: `${subject} is wrong. ${issue.message}.`,
    remedy: REMEDY,
  });
}

function settingNames(): string[] {
  return Object.keys(processSchema.toJSONSchema({ io: 'input' }).properties ?? {});
}
