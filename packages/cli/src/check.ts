import { existsSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { CellwrightError, Session } from '@cellwright/kernel';
import type { Evaluation, RunListener, Snapshot } from '@cellwright/kernel';
import {
  checkFixedCells,
  Fixity,
  followPlacement,
  INPUT_NETLIST,
  isGapFiller,
  netlistEditBetween,
  parseWires,
  WIRES,
  WIRES_FILE,
  WiresFileError,
} from '@cellwright/model';
import type { Design, Layout, PlacedDesign, RoutedDesign, Violation } from '@cellwright/model';
import { readSource } from '@cellwright/text';
import { mergeLayers } from './config/merge.js';
import { filesListedIn } from './output/folder.js';
import { nested, summariseDesign } from './output/metrics.js';
import type { DesignSummary } from './output/metrics.js';
import { METRICS_FILE } from './output/run-folder.js';
import { layersFor, pathIn, planProject, requireFiles } from './project.js';
import type { ConfigOptions } from './project.js';

export interface CheckOptions extends Pick<ConfigOptions, 'format' | 'config' | 'set' | 'cwd'> {
  readonly files: readonly string[];
  /** The file to judge. Without one, the input's own placement is judged. */
  readonly placement?: string;
  /** The routes to judge, which hold their own placement. By default, those of the run that made `placement`. */
  readonly wires?: string;
  readonly signal?: AbortSignal;
  readonly onEvent?: RunListener;
}

export interface CheckResult extends Evaluation {
  readonly version: 1;
  readonly units: string;
  readonly tracks?: number;
  readonly design: DesignSummary;
}

/** Measures a placement and lists what keeps it from being legal. The config supplies the readers alone. */
export async function check(options: CheckOptions): Promise<CheckResult> {
  requireFiles(options);
  const { plan } = await planProject({ ...mergeLayers(await layersFor(options)), stages: [] }, options);
  // The file that --placement names is read outside any stage, so its caveats are in no record.
  const heard: string[] = [];
  const onEvent: RunListener = (event) => {
    if (event.type === 'warning' && event.caveat) heard.push(event.message);
    options.onEvent?.(event);
  };
  const session = new Session(plan, { signal: options.signal, onEvent });
  const input = await session.read();
  heard.length = 0;
  const { state } = input;
  const { design, placement, wires, artifacts } = await givenLayout(session, input, options);
  // Channel routers thread nets through cells of their own, and the check of their wires covers that.
  const edited = !wires && input.design.nets.count > 0 && netlistEditBetween(input.design, design);
  const proof = edited ? INPUT_NETLIST.holding(input.design) : {};
  const evaluation = session.evaluate({
    design,
    state: { placement, artifacts: { ...artifacts, ...proof } },
  });
  // Channels push rows and pads apart, so in a routed layout nothing is where the input fixed it.
  const moved = wires
    ? []
    : movedFixedCells({ design: input.design, placement: state.placement }, { design, placement });
  const caveats = [...input.history, { caveats: heard }, evaluation].flatMap(
    (source) => source.caveats ?? [],
  );
  return {
    version: 1,
    ...nested(Object.entries(evaluation.measures ?? {})),
    legal: evaluation.legal && moved.length === 0,
    hpwl: evaluation.hpwl,
    units: design.units.name,
    violations: [...evaluation.violations, ...moved],
    ...(caveats.length > 0 && { caveats }),
    ...(evaluation.routing && { tracks: evaluation.routing.tracks }),
    design: summariseDesign(design, placement),
  };
}

export function movedFixedCells(input: PlacedDesign, result: PlacedDesign): Violation[] {
  const back = netlistEditBetween(result.design, input.design);
  // Fillers only take up what room is left, and are laid anew whenever a cell has moved.
  const { cells } = input.design;
  const fixed = cells.fixed.map((fixity, cell) =>
    fixity && isGapFiller(input.design, cell) ? Fixity.Movable : fixity,
  );
  // A fixed cell that the result lacks has no position in it, and so counts as moved.
  return checkFixedCells(
    { ...input.design, cells: { ...cells, fixed } },
    input.placement,
    back ? followPlacement(result.placement, back) : result.placement,
  );
}

/** The input, with the placement and the routes that the options name. */
export async function givenLayout(
  session: Session,
  input: Snapshot,
  options: Pick<CheckOptions, 'placement' | 'wires' | 'cwd'>,
): Promise<Layout & Partial<RoutedDesign>> {
  const placementFile = options.placement === undefined ? undefined : pathIn(options, options.placement);
  const wiresFile =
    options.wires === undefined
      ? placementFile && (await wiresBeside(placementFile))
      : pathIn(options, options.wires);
  const routed = wiresFile ? await readWires(wiresFile, input.design) : undefined;
  const given = routed ?? { design: input.design, placement: input.state.placement };
  const start = { ...input, design: given.design, state: { ...input.state, placement: given.placement } };
  const found = placementFile ? await readLayout(session, start, placementFile) : undefined;
  const { design, placement } = found ?? given;
  const made = { ...found?.artifacts, ...(routed && { [WIRES]: routed.wires }) };
  const artifacts =
    (found ?? routed)
      ? session.definitions.carry(input.state.artifacts, {
          moved: true,
          edit: netlistEditBetween(input.design, design),
          made,
        })
      : input.state.artifacts;
  return { design, placement, artifacts, wires: routed?.wires };
}

/** The routes that the editor saved with the file, or those of the run that wrote it. */
async function wiresBeside(placement: string): Promise<string | undefined> {
  const edited = join(dirname(placement), `${parse(placement).name}.${WIRES_FILE}`);
  if (existsSync(edited)) return edited;
  const files = await filesListedIn(join(dirname(placement), METRICS_FILE));
  const routed = files.includes(basename(placement)) && files.includes(WIRES_FILE);
  return routed ? join(dirname(placement), WIRES_FILE) : undefined;
}

async function readWires(file: string, design: Design): Promise<RoutedDesign> {
  const { bytes } = await readSource(file);
  try {
    return parseWires(bytes.toString('utf8'), design);
  } catch (error) {
    if (!(error instanceof WiresFileError)) throw error;
    const remedy = `Give the ${WIRES_FILE} of a run on these same inputs.`;
    throw new CellwrightError({ code: 'bad-wires', file, message: error.message, remedy });
  }
}

async function readLayout(
  session: Session,
  input: Snapshot,
  file: string,
): Promise<PlacedDesign & Partial<Layout>> {
  const layout = await session.readLayout(input, file);
  if (layout) return layout;
  throw new CellwrightError({
    code: 'unknown-format',
    file,
    message: "The design's reader cannot read a placement from a separate file.",
    remedy: 'Leave out --placement, and give a design that holds the placement.',
  });
}
