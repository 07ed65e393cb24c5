import { findCompanion, quote, readSource } from '@cellwright/text';
import { parseFragment } from './syntax.js';
import type { Group } from './syntax.js';

/** Together they end files that include themselves, or each other many times over. */
const DEEPEST = 8;
const MOST_FILES = 10_000;

/** Puts what each `include_file` names in its place, anywhere within the group. `paths` gathers the files. */
export async function includeFiles(group: Group, paths: string[], depth = 0): Promise<void> {
  for (const child of group.groups.splice(0)) {
    if (child.kind !== 'include_file') {
      if (child.groups.length > 0) await includeFiles(child, paths, depth);
      group.groups.push(child);
      continue;
    }
    const name = child.text('values') ?? '';
    if (depth >= DEEPEST || paths.length >= MOST_FILES) {
      const message = `Including ${quote(name)} does not come to an end.`;
      throw child.error('', 'nested-too-deep', message, 'Look for a file that includes itself.');
    }
    const path = await findCompanion(child.source.path, name);
    if (path === undefined) {
      const message = `The included file ${quote(name)} does not exist.`;
      throw child.error('', 'missing-file', message, 'Put it beside this file, or correct its name.');
    }
    paths.push(path);
    const fragment = parseFragment(await readSource(path));
    await includeFiles(fragment, paths, depth + 1);
    for (const [key, attribute] of fragment.attributes)
      if (!group.attributes.has(key)) group.attributes.set(key, { source: fragment.source, ...attribute });
    for (const inner of fragment.groups) group.groups.push(inner);
  }
}
