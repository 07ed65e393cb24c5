import { spelledName } from '@cellwright/model';
import type { Design, Shape } from '@cellwright/model';
import { TextWriter } from './output.js';

/** How many units of a guide file make one design coordinate. OpenROAD reads guides in the LEF's units, not the DEF's. */
export function guideScale({ library, units }: Design): number {
  return (library.unitsPerMicron ?? units.scale) / units.scale;
}

/** As in the ISPD 2018 contest: a net's name, then between parentheses a line `x0 y0 x1 y1 layer` for each box. */
export function formatRouteGuides(design: Design, guidesOf: (net: number) => readonly Shape[]): Buffer {
  const writer = new TextWriter();
  const scale = guideScale(design);
  const length = (value: number): number => Math.round(value * scale);
  design.nets.names.forEach((name, net) => {
    const boxes = guidesOf(net);
    if (boxes.length === 0) return;
    writer.line(`${spelledName(design, name)}\n(`);
    for (const { x0, y0, x1, y1, layer } of boxes)
      writer.line(`${length(x0)} ${length(y0)} ${length(x1)} ${length(y1)} ${layer}`);
    writer.line(')');
  });
  return writer.toBytes();
}
