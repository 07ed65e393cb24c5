/** How to make one value from another: the value itself, or all of an object's fields, each patched or kept. */
export type Patch =
  { readonly value: unknown } | { readonly fields: readonly (readonly [name: string, patch?: Patch])[] };

type Fields = Readonly<Record<string, unknown>>;

function isRecord(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** Stages never change data in place, so identity tells what they kept, at no cost for a large design. */
export function difference(before: unknown, after: unknown): Patch | undefined {
  if (Object.is(before, after)) return undefined;
  if (!isRecord(before) || !isRecord(after)) return { value: after };
  const fields = Object.entries(after).map(([name, value]) => {
    const patch = Object.hasOwn(before, name) ? difference(before[name], value) : { value };
    return patch ? ([name, patch] as const) : ([name] as const);
  });
  return { fields };
}

export function patched<Value>(before: Value, patch: Patch | undefined): Value {
  if (!patch) return before;
  if ('value' in patch) return patch.value as Value;
  const fields = patch.fields.map(([name, inner]) => [name, patched((before as Fields)[name], inner)]);
  return Object.fromEntries(fields);
}
