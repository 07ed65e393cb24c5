import { existsSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CellwrightError, isCellwrightError, messageOf } from '@cellwright/kernel';
import type { Problem } from '@cellwright/kernel';
import { resolve as resolveImport } from 'import-meta-resolve';

export function isPath(specifier: string): boolean {
  return specifier.startsWith('.') || isAbsolute(specifier);
}

/** The URL that an `import` in `folder` would load, if there is such a file. */
export function locateModule(specifier: string, folder: string): string | undefined {
  const target = isPath(specifier) ? pathToFileURL(resolve(folder, specifier)).href : specifier;
  try {
    const url = resolveImport(target, pathToFileURL(join(folder, 'config.js')).href);
    return existsSync(new URL(url)) ? url : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The default export of a plugin's module, and its `morePlugins`: a package adds plugins there when its users
 * rely on the default being one. `label` is what its user calls it.
 */
export async function importPlugin(url: string, label: string): Promise<unknown> {
  try {
    const module = await import(url);
    // A module compiled to CommonJS keeps its exports one level down.
    const { default: exported, morePlugins } = module.default?.__esModule ? module.default : module;
    return Array.isArray(morePlugins) ? [exported, morePlugins].flat() : exported;
  } catch (error) {
    if (isCellwrightError(error)) throw error;
    throw new CellwrightError(
      importProblem(error, `Plugin "${label}"`) ?? {
        code: 'plugin-load-failed',
        message: `Plugin "${label}" threw while loading: ${messageOf(error).split('\n')[0]}`,
        remedy: 'Check that it is built and has its dependencies. CELLWRIGHT_DEBUG=1 shows the stack.',
      },
      { cause: error },
    );
  }
}

/** Explains a module that failed for what it imports or for its language, and not for what it does. */
export function importProblem(error: unknown, subject: string): Problem | undefined {
  const [, name] =
    /^Cannot find (?:package|module) '((?:@[\w.-]+\/)?\w[\w.-]*)'/.exec(messageOf(error)) ?? [];
  if (name !== undefined) {
    const own = name === 'cellwright' || name.startsWith('@cellwright/');
    return {
      code: 'missing-dependency',
      message: `${subject} imports "${name}", which is not installed in or above its folder.`,
      remedy: own
        ? `Move the file into the project where cellwright is installed; or run "npm install ${[...new Set(['cellwright', name])].join(' ')}" beside it, and use "npx cellwright" there.`
        : `Run "npm install ${name}" there.`,
    };
  }
  if (!/^Unknown file extension "\.[cm]?ts"/.test(messageOf(error))) return undefined;
  return {
    code: 'plugin-not-built',
    message: `${subject} needs a TypeScript file, which this Node cannot run.`,
    remedy: 'Compile it and name the JavaScript file, or put the plugin inline in cellwright.config.ts.',
  };
}
