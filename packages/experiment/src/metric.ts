import { CellwrightError, didYouMean } from '@cellwright/kernel';
import type { Plugin } from '@cellwright/kernel';
import { EVALUATED, MEASURES } from './runs/measures.js';

const JUDGED = { ...MEASURES, ...EVALUATED };

/** Marks a metric that a plugin reports and nobody checks. */
export const CLAIM = 'claim:';

export interface ComparedMetric {
  /** As it is chosen, such as `hpwl` or `claim:tracks`. */
  readonly name: string;
  readonly label: string;
  readonly unit: string;
  readonly better: 'lower' | 'higher';
  readonly source: 'kernel' | 'plugin';
}

/** `plugins` are those of all variants. */
export function chooseMetric(name: string, plugins: readonly Plugin[]): ComparedMetric {
  if (Object.hasOwn(JUDGED, name)) {
    const { description, unit, better } = JUDGED[name as keyof typeof JUDGED];
    return { name, label: description, unit, better, source: 'kernel' };
  }
  const declared = plugins.flatMap(({ metrics }) => Object.entries(metrics ?? {}));
  const claims = new Map(declared.map(([metric, info]) => [CLAIM + metric, info]));
  const info = claims.get(name);
  if (info && info.better !== 'neither') {
    const label = `${name.slice(CLAIM.length)} (the plugins' own claim)`;
    return { name, label, unit: info.unit, better: info.better, source: 'plugin' };
  }
  const ranked = [...claims].filter(([, { better }]) => better !== 'neither').map(([claim]) => claim);
  const known = [...Object.keys(JUDGED), ...ranked];
  throw new CellwrightError({
    code: 'unknown-metric',
    message: info
      ? `Neither more nor less of "${name}" is better, so it cannot rank flows.`
      : `The kernel measures no "${name}".`,
    remedy: ranked.includes(CLAIM + name)
      ? `A plugin reports it. To compare that unchecked claim, choose "${CLAIM}${name}".`
      : `${didYouMean(name, known)}The metrics here: ${known.join(', ')}.`,
  });
}
