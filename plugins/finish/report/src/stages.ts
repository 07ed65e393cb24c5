import type { Metric, StageRecord } from '@cellwright/kernel';
import { card, formatPercent, formatSeconds, formatValue, html, table } from '@cellwright/viewer';
import type { Content, Html } from '@cellwright/viewer';

const MAX_WARNINGS = 20;

export function stageCard(history: readonly StageRecord[], lengthUnit: string): Content {
  if (history.length === 0) return undefined;
  const rows = history.map((stage, index) => [
    unbroken(stage.discarded ? `${stage.name} (lost)` : stage.name),
    unbroken(stage.kind.replace('-', ' ')),
    formatSeconds(stage.seconds),
    stage.hpwl,
    change(startOf(stage, history.slice(0, index)), stage),
    [
      Object.entries(stage.metrics).map(([name, value]) => metric(name, value, lengthUnit)),
      warnings(stage.warnings),
    ],
  ]);
  const header = ['Stage', 'Kind', 'Time', 'HPWL', 'Change', 'Metrics and warnings'];
  return card('Stages', table({ header, rows, numeric: [2, 4] }));
}

/** The stage that this one went on from: none of a rival try, and none of a try that had lost by then. */
function startOf({ within = [] }: StageRecord, earlier: readonly StageRecord[]): StageRecord | undefined {
  return earlier.findLast((other) => {
    const tries = other.within?.filter(({ kind }) => kind === 'bestOf') ?? [];
    const shared = tries.filter(({ group }) => within.some((own) => own.group === group));
    const isRival = shared.some(({ group, index }) =>
      within.some((own) => own.group === group && own.index !== index),
    );
    return !isRival && (!other.discarded || shared.length === tries.length);
  });
}

/** A global placer starts afresh, so the wirelength before it is no yardstick. */
function change(before: StageRecord | undefined, stage: StageRecord): string {
  if (!before?.hpwl || stage.kind === 'global-placer') return '';
  const share = stage.hpwl / before.hpwl - 1;
  return (share > 0 ? '+' : '') + formatPercent(share, 2);
}

function unbroken(text: string): Html {
  return html`<span class="unbroken">${text}</span>`;
}

function metric(name: string, { value, unit, description }: Metric, lengthUnit: string): Html {
  const suffix = unit === name || unit === 'count' ? '' : unit === 'length' ? lengthUnit : unit;
  const amount = `${formatValue(value)} ${suffix}`;
  return html`<span class="fact" title="${description}"><span class="muted">${name}</span> ${amount}</span>`;
}

function warnings(messages: readonly string[]): Html[] {
  const shown = messages.slice(0, MAX_WARNINGS);
  if (messages.length > shown.length) shown.push(`And ${messages.length - shown.length} more warnings.`);
  return shown.map((message) => html`<div class="warning">⚠ ${message}</div>`);
}
