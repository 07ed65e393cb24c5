import { CellwrightError } from '@cellwright/kernel';
import type { OutputFile, StageContext } from '@cellwright/kernel';
import { CellKind, ROUTES } from '@cellwright/model';
import type { Design, PlacedDesign, Wiring } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Emit } from '@cellwright/text';
import type { Original } from '../def/original.js';
import { writeComponents } from './components.js';
import { writeFloor } from './floor.js';
import { writeNets } from './nets.js';
import { writePins } from './pins.js';
import { writeSpecialNets } from './special-nets.js';
import { writeTechnology } from './technology.js';
import { Writing } from './writing.js';

/** placement.def, and routed.def if the flow made or kept routes. */
export function writeDefs(
  original: Original,
  { design, state, history, emit }: Pick<StageContext, 'design' | 'state' | 'history' | 'emit'>,
): OutputFile[] {
  requireMasters(design);
  const layout = { design, placement: state.placement };
  const writing = new Writing(original, layout);
  const held = ROUTES.of(state);
  // The input's own wires cannot fit cells that have moved since.
  const routes = held && held === original.routes && anyMoved(writing) ? undefined : held;
  warnOfLosses(writing, emit);
  if (!routes)
    return [{ name: 'placement.def', content: formatDef(writing, routesThatStillFit(writing, emit)) }];

  const routed = formatDef(writing, routes);
  const isUntouched =
    routed.equals(original.text) && !history.some(({ kind }) => String(kind) === 'detailed-router');
  if (isUntouched) return [{ name: 'placement.def', content: routed }];
  return [
    { name: 'placement.def', content: withoutRoutes(original, layout) },
    { name: 'routed.def', content: routed },
  ];
}

function anyMoved(writing: Writing): boolean {
  return writing.edit.cells.some((cell) => cell >= 0 && writing.moved(cell));
}

function withoutRoutes(original: Original, layout: PlacedDesign): Buffer {
  return formatDef(new Writing(original, layout), undefined);
}

/** The original text with what the flow changed or added, and every other byte as it was. */
function formatDef(writing: Writing, routes: Wiring | undefined): Buffer {
  writeFloor(writing);
  writeTechnology(writing, routes);
  writeComponents(writing);
  writePins(writing);
  writeSpecialNets(writing);
  writeNets(writing, routes);
  return writing.patch.apply();
}

/** A cell that moved may now lie under any net's wires, so the input's routes stand or fall together. */
function routesThatStillFit(writing: Writing, emit: Emit): Wiring | undefined {
  const { original, edit } = writing;
  if (!original.routes) return undefined;
  const isSame = edit.changes.length === 0 && edit.nets.every((now, old) => now === old);
  if (isSame && !anyMoved(writing)) return original.routes;
  const cause = isSame ? 'Cells moved' : 'The netlist changed';
  const message = `${cause}, so the input's routing is stale, and placement.def has the nets without it. Route again.`;
  emit({ type: 'warning', message });
  return undefined;
}

function warnOfLosses(writing: Writing, emit: Emit): void {
  const { design, original, oldCell } = writing;
  const { nets, pins, fixedWiring } = design;
  const isLoose = (net: number): boolean =>
    writing.oldNet[net] >= 0 &&
    pins.cell
      .subarray(nets.pinStart[net], nets.pinStart[net + 1])
      .some((cell) => oldCell[cell] < 0 || writing.moved(cell));
  const wired =
    original.design.fixedWiring && fixedWiring ? [...fixedWiring.segments.net, ...fixedWiring.vias.net] : [];
  const loose = [...new Set(wired)].find(isLoose);
  if (loose !== undefined) {
    const message = `Cells moved on nets with FIXED wires, such as ${quote(nets.names[loose])}. Those wires stay, and may no longer reach their pins.`;
    emit({ type: 'warning', message });
  }

  const removed = writing.removedComponents();
  if (removed.size === 0) return;
  const text = Buffer.from(original.text.buffer, original.text.byteOffset, original.text.byteLength);
  for (const { keyword, start, end } of original.statements) {
    if (!['SCANCHAINS', 'PINPROPERTIES', 'BLOCKAGES'].includes(keyword)) continue;
    const name = text
      .toString('utf8', start, end)
      .split(/\s+/)
      .find((word) => removed.has(word));
    if (name === undefined) continue;
    const message = `The written DEF still names ${quote(name)} under ${keyword}, though the flow removed it. Correct that section by hand.`;
    emit({ type: 'warning', message, caveat: true });
  }
}

/** A DEF names a cell's type and a pin's name, and has no place for a size or an offset. */
function requireMasters({ cells, pins }: Design): void {
  const isComponent = (cell: number): boolean => cells.kind[cell] !== CellKind.Port;
  let cell = cells.master.findIndex((master, at) => master < 0 && isComponent(at));
  const lack = cell >= 0 ? 'has no master' : 'has a pin that its master lacks';
  if (cell < 0) cell = pins.cell.find((at, pin) => pins.masterPin[pin] < 0 && isComponent(at)) ?? -1;
  if (cell < 0) return;
  throw new CellwrightError({
    code: 'unwritable-edit',
    message: `Cell ${quote(cells.names[cell])} ${lack}, which a DEF cannot hold.`,
    remedy: 'In the stage that made it, use addInstance and connect, with a master and pins of the library.',
  });
}
