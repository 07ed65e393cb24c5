import { CellwrightError, definePlugin, defineService } from '@cellwright/kernel';
import type { ReaderContext, ServiceKindDefinition } from '@cellwright/kernel';
import { PROCESS, TIMING_LIBRARY } from '@cellwright/model';
import type { Synthesis, Synthesizer, TimingLibrary } from '@cellwright/model';
import { matcherOf, readSource } from '@cellwright/text';

export const SYNTHESIZER: ServiceKindDefinition<Synthesizer> = defineService({
  name: 'synthesizer',
  fallback: () =>
    definePlugin({
      id: 'verilog/no-synthesis',
      kind: SYNTHESIZER,
      summary: 'Synthesises nothing.',
      create: () => ({
        missing: () => 'Synthesise the design first, or set services.synthesizer to yosys.',
        synthesize: () => Promise.reject(new Error('There is no synthesizer.')),
      }),
    }),
});

const BEHAVIOUR = /^[^/\n]*\b(always(_\w+)?|generate|function)\b|^\s*module\s+\w+\s*#/m;

/** Whether reading failed because the files are RTL. A parameter in a range can trip the reader before any `always`. */
export async function isRtl(error: CellwrightError, paths: readonly string[]): Promise<boolean> {
  if (error.line === undefined) return false;
  if (error.code === 'not-structural') return true;
  for (const path of paths)
    if (BEHAVIOUR.test((await readSource(path)).bytes.toString('latin1'))) return true;
  return false;
}

/** `refusal` is the reader's, whose place is given if the design cannot be synthesised here. */
export function synthesize(
  synthesizer: Synthesizer,
  refusal: CellwrightError,
  { design, state, paths, options, signal, emit }: ReaderContext<{ top?: string }>,
): Promise<Synthesis> {
  const library = state.artifacts[TIMING_LIBRARY] as TimingLibrary | undefined;
  const missing = synthesizer.missing();
  if (missing !== undefined || !library) {
    throw new CellwrightError({
      code: 'not-structural',
      file: refusal.file,
      line: refusal.line,
      message:
        refusal.code === 'not-structural' ? refusal.message : 'This is RTL, and not a gate-level netlist.',
      remedy: [missing, !library && 'Synthesis needs a Liberty file, or --pdk.'].filter(Boolean).join(' '),
    });
  }
  const masters = new Set(design.library.masters.map(({ name }) => name));
  const banned = PROCESS.of(state)?.cells?.dontUse?.map(matcherOf) ?? [];
  const usable = (cell: string): boolean =>
    masters.has(cell) && !library.cells.get(cell)?.dontUse && !banned.some((matches) => matches(cell));
  const warn = (warning: { message: string }): void => emit({ type: 'warning', ...warning });
  const blocks = design.library.masters.filter(({ name }) => !library.cells.has(name));
  return synthesizer.synthesize({ paths, top: options.top, library, blocks, usable, signal, warn });
}
