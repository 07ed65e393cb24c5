import { boxAround, cornersOf, directionAt, distinctNames } from '@cellwright/model';
import type { MaskCall, MaskLayout, MaskShape, MaskSymbol, PathEnds, Point } from '@cellwright/model';
import { TextWriter } from '@cellwright/text';
import { CENTIMICRONS, PATH_ENDS } from './scope.js';

/** The length of the vector that gives a slanting direction. */
const DIRECTION_LENGTH = 1e8;
const POINTS_IN_A_LINE = 6;

/** Writes a layout that is in whole numbers. `layers` has the name in the file of each layer. */
export function formatCif({ scale, symbols }: MaskLayout, layers: ReadonlyMap<string, string>): Uint8Array {
  const out = new TextWriter();
  out.line('(CIF 2.0, written by Cellwright);');
  for (const [name, short] of layers)
    if (name !== short) out.line(`(${short} is ${name.replace(/[^\w.$-]/g, '_')});`);
  const names = distinctNames(symbols.map(({ name }) => word(name)));
  symbols.forEach((symbol, index) => {
    out.line(`DS ${index + 1} 1 ${scale / CENTIMICRONS};`);
    out.line(`9 ${names[index]};`);
    writeShapes(out, symbol, layers);
    for (const call of symbol.calls) {
      if (call.name !== undefined) out.line(`91 ${word(call.name)};`);
      out.line(`C ${call.symbol + 1}${transformation(call)};`);
    }
    out.line('DF;');
  });
  out.line(`C ${symbols.length};`);
  out.line('E');
  return out.toBytes();
}

/** A name in a user extension must not end the command, start a comment or a quotation, or fall in two. */
function word(name: string): string {
  return name.replace(/[^!-~]|[;()"']/gu, '_') || '_';
}

function writeShapes(out: TextWriter, { shapes }: MaskSymbol, layers: ReadonlyMap<string, string>): void {
  const byLayer = new Map<string, MaskShape[]>(Array.from(layers.keys(), (layer) => [layer, []]));
  for (const shape of shapes) byLayer.get(shape.layer)?.push(shape);
  // Readers differ on how a wire ends unless they are told.
  let ends: PathEnds | undefined;
  for (const [layer, drawn] of byLayer) {
    if (drawn.length > 0) out.line(`L ${layers.get(layer)};`);
    for (const shape of drawn) {
      if (shape.kind === 'path' && !isDisc(shape) && shape.ends !== ends)
        out.line(`98 ${PATH_ENDS.indexOf((ends = shape.ends))};`);
      out.line(`${command(shape)};`);
    }
  }
}

function isDisc(shape: MaskShape): boolean {
  return shape.kind === 'path' && shape.ends === 'round' && shape.points.length === 1;
}

function command(shape: MaskShape): string {
  const { points } = shape;
  if (shape.kind === 'label') return `94 ${word(shape.text)}${path(points)}`;
  if (shape.kind === 'path') return `${isDisc(shape) ? 'R' : 'W'} ${shape.width}${path(points)}`;
  if (shape.kind === 'polygon') return `P${path(points)}`;
  const box = boxAround(points);
  const [x, y] = [(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2];
  // B needs its centre on the grid.
  if (!Number.isInteger(x) || !Number.isInteger(y)) return `P${path(cornersOf(box))}`;
  return `B ${box.x1 - box.x0} ${box.y1 - box.y0} ${x} ${y}`;
}

function path(points: readonly Point[]): string {
  return points
    .map(({ x, y }, at) => `${at > 0 && at % POINTS_IN_A_LINE === 0 ? '\n ' : ' '}${x} ${y}`)
    .join('');
}

function transformation({ mirror, angle, x, y }: MaskCall): string {
  const direction = directionAt(angle);
  const [dx, dy] = [direction.x, direction.y].map((part) =>
    angle % 90 === 0 ? part : Math.round(part * DIRECTION_LENGTH),
  );
  const turn = mirror && angle === 180 ? ' MX' : `${mirror ? ' MY' : ''}${angle ? ` R ${dx} ${dy}` : ''}`;
  return `${turn} T ${x} ${y}`;
}
