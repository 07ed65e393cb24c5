import { readFileSync } from 'node:fs';
import type { OutputFile } from '@cellwright/kernel';
import { flowAround, TEMPLATES } from './files.js';
import type { NewPlugin } from './files.js';

/** Each has a template python/KIND.py. */
export const PYTHON_KINDS = ['global-placer', 'legalizer', 'detailed-placer', 'analyzer'] as const;

/** A script, the module that speaks to Cellwright for it, and a config that runs it. */
export function pythonFiles({ id, kind }: NewPlugin): OutputFile[] {
  const template = (name: string): string => readFileSync(new URL(`python/${name}.py`, TEMPLATES), 'utf8');
  const script = template(kind);
  const stage = `use: exec
    as: '${id}'
    options:
      command: [python3, step.py]
      kind: ${kind}
      files: [stage.py] # An edit of these, or of the script, runs the stage again.
      params: {}
      metrics: { count: { unit: '', better: neither } }`;
  const flow = flowAround(kind, stage).map((entry) => `  - ${entry}\n`);
  const readme = `# ${id}

A Cellwright ${kind} in Python, which needs nothing but Python 3. ${/^"""(.*)"""/.exec(script)?.[1]}

\`\`\`sh
cellwright generate known-optimum --cells 500 --out demo
cellwright run demo/known-optimum-500.aux
\`\`\`

\`step.py\` is the algorithm, \`stage.py\` reads the design and sends the result, and \`cellwright.config.yaml\` puts the
stage in a flow. Cellwright's page docs/outside-programs.md describes what goes to and fro.
`;
  return [
    { name: 'step.py', content: script },
    { name: 'stage.py', content: template('stage') },
    { name: 'cellwright.config.yaml', content: `flow:\n${flow.join('')}` },
    { name: 'README.md', content: readme },
    { name: '.gitignore', content: '__pycache__/\ndemo/\nout/\n' },
  ];
}
