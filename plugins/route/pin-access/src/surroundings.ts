import { contains } from '@cellwright/model';
import type { PlacedDesign } from '@cellwright/model';
import { fixedShapes, grown, Inspector, moved, touches } from '@cellwright/routing';
import type { AccessMetal, AccessPoint, MetalStack } from '@cellwright/routing';
import type { Pattern } from './patterns.js';
import { isLegal } from './trial.js';

/** What lies round a cell and can take ways onto its pins: its neighbours, the power grid and the die's edge. */
export class Surroundings {
  private readonly inspector: Inspector;

  constructor(
    private readonly placed: PlacedDesign,
    stack: MetalStack,
    private readonly metal: AccessMetal,
    firstLayer: number,
  ) {
    this.inspector = new Inspector(placed.design, fixedShapes(placed, stack, firstLayer));
  }

  /** The points of the pattern, moved to the pin's cell, that are still legal there. */
  apply(pattern: Pattern, pin: number): AccessPoint[] {
    const { design, placement } = this.placed;
    const { inspector, metal } = this;
    const { index } = inspector;
    const cell = design.pins.cell[pin];
    const dx = placement.x[cell] - pattern.x;
    const dy = placement.y[cell] - pattern.y;
    const points = pattern.points.map(
      ({ layer, x, y, pinLayer, contactX, contactY, via, enclosed, cost }) => ({
        layer,
        x: x + dx,
        y: y + dy,
        pinLayer,
        contactX: contactX + dx,
        contactY: contactY + dy,
        via,
        enclosed,
        cost,
      }),
    );

    const strangers: number[] = [];
    let onDie = true;
    for (const [layer, extent] of pattern.extents) {
      const box = moved(extent, dx, dy);
      const { x0, y0, x1, y1 } = grown(box, inspector.reach[layer] - 1);
      onDie &&= contains(design.die, box);
      for (const shape of index.find(layer, x0, y0, x1, y1))
        if (index.owner[shape] !== cell) strangers.push(shape);
    }
    if (onDie && strangers.length === 0) return points;
    return points.filter((point) => {
      let near = !onDie;
      metal.forEachShape(point, (layer, box) => {
        const room = grown(box, inspector.reach[layer] - 1);
        near ||= strangers.some((shape) => index.layer[shape] === layer && touches(room, index.rect(shape)));
      });
      return !near || isLegal(inspector, metal, point, design.pins.net[pin]);
    });
  }
}
