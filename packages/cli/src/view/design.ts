import { basename, resolve } from 'node:path';
import { Session } from '@cellwright/kernel';
import type { Snapshot } from '@cellwright/kernel';
import { hpwl, masksOf, wiresOf } from '@cellwright/model';
import { givenLayout } from '../check.js';
import type { CheckOptions } from '../check.js';
import { mergeLayers } from '../config/merge.js';
import { resolveConfig } from '../config/resolved.js';
import type { ProcessOptions } from '../process-files.js';
import { layersFor, pathIn, planProject } from '../project.js';
import { gdsiiLayer, isGdsii } from './gdsii.js';
import { handWorkOf } from './hand-work.js';
import { withHandWork } from './hand-work-file.js';
import { configParts, identityOf, stageSummary } from './source.js';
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
  const inputs = files.map((file) => pathIn(options, file));
  const saved = other === undefined ? inputs : [pathIn(options, other)];
  const snapshots = [input];
  const stages = [stageSummary('input', input.history.at(-1))];
  if (other !== undefined) {
    const { design, placement, artifacts } = await givenLayout(session, input, options);
    snapshots.push({ ...input, design, state: { placement, artifacts } });
    stages.push({ ...stageSummary(basename(other)), hpwl: hpwl(design, placement) });
  }
  let shown = snapshots[snapshots.length - 1];
  for (const file of saved) shown = await withHandWork(shown, file);
  snapshots[snapshots.length - 1] = shown;
  const identity = identityOf([...inputs, ...saved], contentOf(shown));
  const cwd = resolve('.');
  const label = basename(files[files.length - 1]);
  const sources = [...input.sources, ...(other === undefined ? [] : [other])];
  const { config } = configParts(await resolveConfig(project, cwd));
  return {
    folder: 'out',
    summary: () => ({ label, design: label, stages, identity }),
    snapshot: (stage) => snapshots[stage],
    origin: async () => ({ files, format, sources, config, cwd }),
  };
}

/** All that an edit refers to, or is made by the look of. */
function contentOf(snapshot: Snapshot): unknown {
  const { cells, pins, rows } = snapshot.design;
  const { placement, artifacts } = snapshot.state;
  const { names, width, height, fixed } = cells;
  const marks = [wiresOf(artifacts), masksOf(artifacts)?.symbols.at(-1)?.shapes, handWorkOf(snapshot)];
  return [names, width, height, fixed, pins.cell, pins.net, rows, placement, marks];
}
