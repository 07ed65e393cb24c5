import { CellwrightError, didYouMean } from '@cellwright/kernel';
import { LIMITS, quote } from '@cellwright/text';
import type { Module } from './module.js';

/** Instances, connections and wire bits of the flattened design, together. */
const MAX_FLAT_SIZE = 50_000_000;

/** The module that `wanted` names, or else the only one that holds cells and that nothing instantiates. */
export function topModule(modules: ReadonlyMap<string, Module>, file: string, wanted?: string): Module {
  const all = [...modules.values()];
  const used = new Set(all.flatMap(({ instances }) => instances.map(({ type }) => type)));
  const roots = all.filter(({ name }) => !used.has(name));
  const filled = roots.filter(({ instances }) => instances.length > 0);
  const found =
    wanted === undefined ? (filled.length > 0 ? filled : roots) : all.filter(({ name }) => name === wanted);
  if (found.length === 1) return found[0];
  const names = (found.length > 0 ? found : all).map(({ name }) => name);
  const shown = names.slice(0, 8).map(quote).join(', ') || 'none';
  const culprit = found.at(-1);
  throw new CellwrightError({
    code: 'no-top-module',
    file: culprit?.source.path ?? file,
    line: culprit?.source.lineAt(culprit.offset) ?? 1,
    message:
      wanted === undefined
        ? `It is not clear which module is the top one. The candidates: ${shown}.`
        : `There is no module ${quote(wanted)}.`,
    remedy: `${wanted === undefined ? '' : didYouMean(wanted, names)}Name it with --set verilog.top=NAME.`,
  });
}

/** Refuses a hierarchy that has no end, or that would not fit in memory, before any of it is built. */
export function checkHierarchy(top: Module, modules: ReadonlyMap<string, Module>): void {
  const measured = new Map<Module, { size: number; height: number }>();
  const refuse = ({ source, offset }: Module, code: string, message: string): never => {
    throw source.error(offset, { code, message, remedy: 'Correct the instances in this module.' });
  };
  const measure = (module: Module, depth: number): { size: number; height: number } => {
    const known = measured.get(module);
    if (depth + (known?.height ?? 0) > LIMITS.nesting)
      refuse(
        module,
        'nested-too-deep',
        `Module ${quote(module.name)} contains itself, or lies more than ${LIMITS.nesting} deep.`,
      );
    if (known) return known;
    const total = { size: module.bitCount + module.joined.length, height: 0 };
    for (const { type, connections, array } of module.instances) {
      const child = modules.get(type);
      const inner = child ? measure(child, depth + 1) : { size: 0, height: 0 };
      total.size += connections.reduce(
        (sum, { bits }) => sum + Math.ceil(bits.length / (array?.count ?? 1)),
        1 + inner.size,
      );
      total.height = Math.max(total.height, inner.height + 1);
    }
    if (total.size > MAX_FLAT_SIZE)
      refuse(
        module,
        'design-too-large',
        `Flattened, module ${quote(module.name)} has more than ${MAX_FLAT_SIZE} instances, pins and wires.`,
      );
    measured.set(module, total);
    return total;
  };
  measure(top, 0);
}
