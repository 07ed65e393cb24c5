import { basename, dirname, join, resolve } from 'node:path';
import { quote } from '@cellwright/text';
import type { Call } from '../call.js';
import { matchesGlob } from '../glob.js';
import { asElements, itemsOf, Mistake, nameOf, textOf, Unsupported, valueOfItem } from '../values.js';
import type { Value } from '../values.js';
import { isTrue } from './expr.js';
import { Jump } from './interpreter.js';
import type { Meaning, Scope, Script, Vocabulary } from './interpreter.js';

const namesIn = (value: Value): string[] => itemsOf(value).map(nameOf);
const holds = (condition: Value, scope: Scope): boolean => isTrue(scope.calculate(condition));

/** Returns false if the body broke out of its loop. */
function turn(body: Script, scope: Scope): boolean {
  const { place } = scope;
  try {
    scope.run(body);
  } catch (error) {
    if (!(error instanceof Jump) || (error.kind !== 'break' && error.kind !== 'continue')) throw error;
    scope.place = place;
    return error.kind === 'continue';
  }
  return true;
}

const foreach: Meaning = {
  apply(call, scope) {
    if (call.rest.length < 3 || call.rest.length % 2 === 0) call.lacks('a variable, a list and a body');
    const body = scope.parse(call.rest[call.rest.length - 1]);
    const pairs = Array.from({ length: (call.rest.length - 1) / 2 }, (_, at) => ({
      names: namesIn(call.rest[2 * at]),
      items: [...itemsOf(call.rest[2 * at + 1])],
    }));
    if (pairs.some(({ names }) => names.length === 0)) call.lacks('a variable');
    for (let round = 0; pairs.some(({ names, items }) => round * names.length < items.length); round++) {
      for (const { names, items } of pairs) {
        scope.budget.items(names.length);
        names.forEach((name, at) =>
          scope.variables.set(name, valueOfItem(items[round * names.length + at] ?? '')),
        );
      }
      if (!turn(body, scope)) break;
    }
  },
};

function jump(kind: Jump['kind']): Meaning {
  return {
    most: 1,
    apply(call) {
      throw new Jump(kind, call.rest[0]);
    },
  };
}

function procedure(parameters: readonly string[][], body: Script): Meaning {
  const gathers = parameters.at(-1)?.[0] === 'args';
  return {
    most: gathers ? Infinity : parameters.length,
    apply: (call, scope) =>
      scope.variables.local(() => {
        const { place } = scope;
        scope.budget.items(parameters.length);
        parameters.forEach(([name, fallback], at) => {
          const rest =
            gathers && at === parameters.length - 1 ? call.rest.slice(at).flatMap(asElements) : undefined;
          scope.variables.set(
            name,
            rest ?? call.rest[at] ?? fallback ?? call.lacks(`a value for ${quote(name)}`),
          );
        });
        const result = scope.untilReturn(body);
        scope.place = place;
        return result;
      }),
  };
}

/** A command whose first word chooses what it does. */
export function family(
  members: Readonly<Record<string, (call: Call, scope: Scope) => Value | boolean>>,
): Meaning {
  return {
    apply(call, scope) {
      const word = call.word(0, 'a subcommand');
      if (!Object.hasOwn(members, word))
        throw new Unsupported(`The command ${quote(`${call.name} ${word}`)} is unknown`);
      const result = members[word](call, scope);
      return typeof result === 'boolean' ? String(Number(result)) : result;
    },
  };
}

/** Branches, loops, procedures and other files. */
export const CONTROL: Vocabulary = {
  if: {
    thrifty: true,
    apply(call, scope) {
      const is = (at: number, word: string): boolean => call.rest[at] === word;
      for (let at = 0; ;) {
        const met = holds(call.argument(at++, 'a condition'), scope);
        if (is(at, 'then')) at++;
        const body = call.argument(at++, 'a body');
        if (met) return scope.run(scope.parse(body));
        if (at === call.rest.length) return '';
        if (is(at, 'elseif')) at++;
        else return scope.run(scope.parse(call.argument(is(at, 'else') ? at + 1 : at, 'a body')));
      }
    },
  },
  switch: {
    usage: '-exact -glob',
    apply(call, scope) {
      const [subject, ...rest] = call.rest.filter((word) => word !== '--').map(textOf);
      const arms = rest.length === 1 ? namesIn(rest[0]) : rest;
      const fits = (pattern: string): boolean =>
        pattern === 'default' || (call.has('-glob') ? matchesGlob(pattern, subject) : pattern === subject);
      const first = arms.findIndex((pattern, at) => at % 2 === 0 && fits(pattern));
      const body = arms.find((arm, at) => first >= 0 && at > first && at % 2 === 1 && arm !== '-');
      return body === undefined ? '' : scope.run(scope.parse(body));
    },
  },
  foreach,
  foreach_in_collection: foreach,
  while: {
    most: 2,
    apply(call, scope) {
      const body = scope.parse(call.argument(1, 'a condition and a body'));
      while (holds(call.rest[0], scope) && turn(body, scope));
    },
  },
  for: {
    most: 4,
    apply(call, scope) {
      const body = scope.parse(call.argument(3, 'a start, a condition, a step and a body'));
      const step = scope.parse(call.rest[2]);
      scope.run(scope.parse(call.rest[0]));
      while (holds(call.rest[1], scope) && turn(body, scope)) scope.run(step);
    },
  },
  break: jump('break'),
  continue: jump('continue'),
  return: jump('return'),
  exit: jump('exit'),
  proc: {
    most: 3,
    apply(call, scope) {
      const body = scope.parse(call.argument(2, 'a name, parameters and a body'));
      scope.meanings.set(
        textOf(call.rest[0]).replace(/^::/, ''),
        procedure(namesIn(call.rest[1]).map(namesIn), body),
      );
    },
  },
  global: { apply: (call, { variables }) => call.rest.forEach((name) => variables.makeGlobal(textOf(name))) },
  eval: { apply: (call, scope) => scope.run(scope.parse(call.rest.map(textOf).join(' '))) },
  error: {
    apply(call) {
      const message = `The constraints stop with an error of their own: ${quote(call.word(0, 'a message'))}.`;
      throw new Mistake('script-error', message, 'See what the condition above this line asks for.');
    },
  },
  catch: {
    most: 2,
    apply(call, scope) {
      const { place } = scope;
      const keep = (value: Value): void =>
        void (call.rest[1] && scope.variables.set(textOf(call.rest[1]), value));
      try {
        keep(scope.run(scope.parse(call.argument(0, 'a body'))));
        return '0';
      } catch (error) {
        if (!(error instanceof Mistake) || error.code === 'too-many-steps') throw error;
        scope.warn(`${error.message} The script catches this, and goes on.`);
        scope.place = place;
        keep(error.message);
        return '1';
      }
    },
  },
  source: {
    usage: '-echo -verbose -encoding=',
    most: 1,
    apply(call, scope) {
      const { place, budget } = scope;
      const source = scope.files.read(call.word(0, 'a file'), place.source, (bytes) => budget.allow(bytes));
      budget.items(source.bytes.length);
      const result = scope.runFile(source);
      scope.place = place;
      return result;
    },
  },
  info: family({
    exists(call, scope) {
      const name = call.word(1, 'a variable');
      const exists = scope.variables.has(name);
      if (!exists && /^(::)?env\(/.test(name))
        scope.remark(
          `The environment is not read, so ${quote(name)} is taken not to exist. The option sdc.env can give it.`,
        );
      return exists;
    },
    script: (_, { place }) => resolve(place.source.path),
    commands: (call, { meanings }) =>
      [...meanings.keys()].filter((name) => matchesGlob(textOf(call.rest[1] ?? '*'), name)),
  }),
  file: family({
    dirname: (call) => dirname(call.word(1, 'a path')),
    tail: (call) => basename(call.word(1, 'a path')),
    normalize: (call, { place }) => resolve(dirname(place.source.path), call.word(1, 'a path')),
    join: (call) =>
      call.rest
        .slice(1)
        .map(textOf)
        .reduce((path, part) => (part.startsWith('/') ? part : join(path, part)), ''),
    exists: (call, { files, place }) => files.find(call.word(1, 'a path'), place.source) !== undefined,
  }),
};
