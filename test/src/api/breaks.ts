import type { ApiLine } from './report.js';

/**
 * What a program written against `released` would miss in `current`: a name that is gone, a member that is no
 * longer optional, and a parameter that a call must now give. Other changes of a signature show in the report's diff.
 */
export function breaksBetween(released: readonly ApiLine[], current: readonly ApiLine[]): string[] {
  const split = (line: ApiLine): [string, string] => {
    const [entry, name, signature] = line.split('\t');
    return [`${name} of ${entry}`, signature];
  };
  const now = new Map(current.map(split));
  return released.map(split).flatMap(([name, was]) => {
    const is = now.get(name);
    if (is === undefined) return `${name} is gone`;
    if (was.startsWith('?') && !is.startsWith('?')) return `${name} is no longer optional`;
    return requiredParameters(is) > requiredParameters(was) ? `${name} needs more arguments` : [];
  });
}

/** Of a signature such as `<T>(a: T, b?: [x: number]): void`. 0 for what is no function. */
function requiredParameters(signature: string): number {
  let flat = signature.replace(/^\?/, '').replaceAll('=>', '');
  for (let last = ''; last !== flat;) {
    last = flat;
    flat = flat.replace(/<[^<>]*>|\[[^[\]]*\]|\{[^{}]*\}/g, '').replace(/(?!^)\([^()]*\)/g, '');
  }
  const parameters = /^\((.*?)\)/.exec(flat)?.[1].split(',') ?? [];
  return parameters.filter((parameter) => /^\s*\w*\s*:/.test(parameter)).length;
}
