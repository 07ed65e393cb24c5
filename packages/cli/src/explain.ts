import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { CellwrightError, didYouMean } from '@cellwright/kernel';

/** The package ships a copy of docs/. */
const DOCS = fileURLToPath(new URL('../docs', import.meta.url));

/** The sections of docs/errors.md by code, as plain text. */
export function explanations(): Map<string, string> {
  const sections = readFileSync(`${DOCS}/errors.md`, 'utf8').split(/^## /m).slice(1);
  return new Map(
    sections.map((section) => {
      const [code, ...lines] = section.split(/\r?\n/);
      return [code, lines.join('\n').replace(/\\(.)/gs, '$1').trim()];
    }),
  );
}

/** `given` may be pasted with its brackets, as `error[missing-file]:`. */
export function explain(given: string): { code: string; text: string } {
  const code = (/\[(.*?)\]/.exec(given)?.[1] ?? given).toLowerCase();
  const known = explanations();
  const text = known.get(code);
  if (text !== undefined)
    return { code, text: text.includes('docs/') ? `${text}\n\nThe pages of docs/ are in ${DOCS}.` : text };
  throw new CellwrightError({
    code: 'unknown-error-code',
    message: `Cellwright and its built-in plugins have no error "${code}".`,
    remedy: `${didYouMean(code, [...known.keys()])}"cellwright explain" lists the codes. A plugin from outside may have its own.`,
  });
}
