import { basename, resolve } from 'node:path';
import { Session } from '@cellwright/kernel';
import { hpwl } from '@cellwright/model';
import { givenLayout } from '../check.js';
import type { CheckOptions } from '../check.js';
import { mergeLayers } from '../config/merge.js';
import { resolveConfig } from '../config/resolved.js';
import type { ProcessOptions } from '../process-files.js';
import { layersFor, planProject } from '../project.js';
import { gdsiiLayer, isGdsii } from './gdsii.js';
import { readerConfig, stageSummary } from './source.js';
import type { Source } from './source.js';

/** A design's own files, and the placement that the options name as a second stage. */
export async function openDesign(options: CheckOptions & ProcessOptions): Promise<Source> {
  const { files, format, placement: other } = options;
  const [base, ...others] = await layersFor(
    files.every(isGdsii) ? { ...options, files: undefined } : options,
  );
  const masks = files.every(isGdsii) ? [await gdsiiLayer(options.pdk)] : [];
  const project = await planProject({ ...mergeLayers([base, ...masks, ...others]), stages: [] }, options);
  const session = new Session(project.plan, options);
  const input = await session.read();
  const snapshots = [input];
  const stages = [stageSummary('input', input.history.at(-1))];
  if (other !== undefined) {
    const { design, placement, artifacts } = await givenLayout(session, input, options);
    snapshots.push({ ...input, design, state: { placement, artifacts } });
    stages.push({ ...stageSummary(basename(other)), hpwl: hpwl(design, placement) });
  }
  const cwd = resolve('.');
  const label = basename(files[files.length - 1]);
  const sources = [...input.sources, ...(other === undefined ? [] : [other])];
  const config = readerConfig(await resolveConfig(project, cwd));
  return {
    folder: 'out',
    summary: () => ({ label, design: label, stages }),
    snapshot: (stage) => snapshots[stage],
    origin: async () => ({ files, format, sources, config, cwd }),
  };
}
