import { cellRect, isPlaced, ViolationLog } from '@cellwright/model';
import type { PlacedDesign, Rect } from '@cellwright/model';

/** One violation that can be pointed at. */
export interface Fault {
  readonly kind: string;
  readonly label: string;
  readonly cells: readonly number[];
  readonly nets: readonly number[];
  readonly layer?: string;
  /** None for a cell that has no place. */
  readonly boxes: readonly Rect[];
}

/** Nobody steps through more, and each verdict has to cross from its thread. */
const MOST_OF_A_KIND = 2000;

/** Counts violations as the checks do, and keeps each one with its place. */
export class FaultList extends ViolationLog {
  readonly faults: Fault[] = [];

  constructor(private readonly layout: PlacedDesign) {
    super();
  }

  override add(kind: string, label: string, cells: readonly number[] = []): number {
    const { design, placement } = this.layout;
    const boxes = cells.flatMap((cell) =>
      isPlaced(placement, cell) ? cellRect(design, placement, cell) : [],
    );
    return this.keep({ kind, label, cells, nets: [], boxes });
  }

  addInMetal(kind: string, label: string, nets: readonly number[], place: Rect & { layer?: string }): void {
    const { x0, y0, x1, y1, layer } = place;
    this.keep({ kind, label, cells: [], nets, layer, boxes: [{ x0, y0, x1, y1 }] });
  }

  private keep(fault: Fault): number {
    const count = super.add(fault.kind, fault.label, fault.cells);
    if (count <= MOST_OF_A_KIND) this.faults.push(fault);
    return count;
  }
}
