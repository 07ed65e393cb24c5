import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { keyOf } from '@cellwright/experiment/runs';
import type { Snapshot, StageRecord, StageUse } from '@cellwright/kernel';
import type { Frame, Layout, RunSummary, StageSummary } from '@cellwright/viewer/server';
import type { ResolvedConfig } from '../config/resolved.js';
import type { ConfigOptions } from '../project.js';
import { drawnLayout } from './layout.js';

/** Where a design came from: enough to write it back in its format. */
export interface Origin extends Pick<ConfigOptions, 'format'> {
  readonly files: readonly string[];
  /** Every file that was read. */
  readonly sources: readonly string[];
  /** The parts of its config that bear on the readers, with paths as seen from `cwd`. */
  readonly config: Partial<Pick<ResolvedConfig, 'plugins' | 'readers' | 'options' | 'seed'>>;
  readonly cwd: string;
  /** The stages of its config, with their options. */
  readonly stages?: readonly StageUse[];
}

/** One run, or one design, that the viewer shows. */
export interface Source {
  /** Where edits are saved. */
  readonly folder: string;
  summary(): RunSummary;
  snapshot(stage: number): Snapshot;
  /** If it is at hand without the snapshot, which may take seconds to read. */
  storedLayout?(stage: number): Layout | undefined;
  origin(): Promise<Origin>;
  /** Only of a run that is going on. */
  frame?(): Frame | undefined;
  stop?(): void;
}

export function layoutOf(source: Source, stage: number): Layout {
  return source.storedLayout?.(stage) ?? drawnLayout(source.snapshot(stage), source.snapshot(0).design);
}

/** A `RunSummary.identity`. `content` is anything that changes when the layout at these paths does. */
export function identityOf(paths: readonly string[], content: unknown): string {
  return keyOf([paths.map((path) => (existsSync(path) ? realpathSync(path) : resolve(path))), content]);
}

export function stageSummary(name: string, record?: StageRecord): StageSummary {
  const metrics = Object.entries(record?.metrics ?? {}).map(([name, { value, unit }]) => ({
    name,
    value,
    unit,
  }));
  const { hpwl, seconds, within, discarded } = record ?? {};
  return { name, hpwl, seconds, metrics, within, discarded };
}

export function configParts(
  config: Partial<ResolvedConfig> | null | undefined,
): Pick<Origin, 'config' | 'stages'> {
  const { plugins, readers, options, seed, setup = [], flow = [], finish = [] } = config ?? {};
  return { config: { plugins, readers, options, seed }, stages: [setup, flow, finish].flat() };
}
