import { CellKind, PinDirection, plainName } from '@cellwright/model';
import type {
  NetlistEditor,
  TimingCell,
  TimingConstraints,
  TimingCorner,
  TimingLibrary,
  TimingPin,
} from '@cellwright/model';
import { MarkIndex } from '../constraints/marks.js';
import { Settings } from '../constraints/settings.js';
import { Vertex } from './vertex.js';

interface MasterTiming {
  /** By corner. */
  readonly types: readonly (TimingCell | undefined)[];
  /** By master pin. */
  readonly pins: readonly { readonly name: string; readonly models: readonly (TimingPin | undefined)[] }[];
}

const NO_MASTER: MasterTiming = { types: [], pins: [] };
const NO_PIN = { name: '', models: [] };

/** The pins that an editor holds, joined to their library cells and to the constraints that name them. */
export class Circuit {
  /** By their ids. */
  readonly vertices: (Vertex | undefined)[] = [];
  readonly corners: readonly TimingCorner[];
  readonly marks: MarkIndex;
  readonly settings: Settings;
  private readonly masters = new Map<number, MasterTiming>();

  constructor(
    readonly editor: NetlistEditor,
    readonly library: TimingLibrary,
    readonly constraints: TimingConstraints,
  ) {
    this.corners = library.corners ?? [{ name: 'default', cells: library.cells }];
    this.marks = new MarkIndex(editor.design, constraints);
    this.settings = new Settings(editor, constraints);
  }

  /** Brings the pin's vertices up to date. One is kept for as long as it stands for the same pin of the same cell. */
  refresh(pin: number): void {
    const { editor, vertices } = this;
    while (vertices.length < 2 * pin + 2) vertices.push(undefined);
    if (!editor.has('pin', pin)) {
      vertices.fill(undefined, 2 * pin, 2 * pin + 2);
      return;
    }
    const { cell, net, masterPin, direction: stated } = editor.pin(pin);
    const { kind, master } = editor.cell(cell);
    const { types, pins } = this.master(master);
    const { name, models } = pins[masterPin] ?? NO_PIN;
    const isPort = kind === CellKind.Port;
    const direction = models[0]?.direction ?? stated;
    const both = direction === PinDirection.Inout || (direction === PinDirection.Unknown && isPort);
    for (let id = 2 * pin; id < 2 * pin + 2; id++) {
      const drives = id === 2 * pin;
      let vertex = vertices[id];
      if (!both && drives !== (direction === PinDirection.Output)) vertex = undefined;
      else {
        if (vertex?.cell !== cell || vertex.name !== name || vertex.isPort !== isPort)
          vertex = new Vertex(pin, drives, cell, name, isPort, this.marks.at(cell, pin, name));
        vertex.net = net;
        vertex.types = types;
        vertex.models = models;
      }
      vertices[id] = vertex;
    }
  }

  master(master: number): MasterTiming {
    let timing = this.masters.get(master);
    if (timing) return timing;
    const described = this.editor.design.library.masters[master];
    if (!described) return NO_MASTER;
    const types = this.corners.map(({ cells }) => cells.get(plainName(described.name)));
    const pins = described.pins
      .map((pin) => plainName(pin.name))
      .map((name) => ({ name, models: types.map((type) => type?.pins.get(name)) }));
    timing = { types, pins };
    this.masters.set(master, timing);
    return timing;
  }

  all(): Vertex[] {
    return this.vertices.filter((vertex) => vertex !== undefined);
  }

  ofPins(pins: readonly number[]): Vertex[] {
    const found: Vertex[] = [];
    for (const pin of pins) {
      const driver = this.vertices[2 * pin];
      const listener = this.vertices[2 * pin + 1];
      if (driver) found.push(driver);
      if (listener) found.push(listener);
    }
    return found;
  }

  ofCell(cell: number): Vertex[] {
    return this.ofPins(this.editor.pinsOfCell(cell));
  }

  ofNet(net: number): Vertex[] {
    return this.ofPins(this.editor.pinsOfNet(net));
  }

  /** The pin as it listens, or else as it drives. */
  at(pin: number): Vertex | undefined {
    return this.vertices[2 * pin + 1] ?? this.vertices[2 * pin];
  }

  /** The pin of that name on the same cell, if it is connected. */
  sibling({ cell }: Vertex, name: string): Vertex | undefined {
    for (const pin of this.editor.pinsOfCell(cell)) if (this.at(pin)?.name === name) return this.at(pin);
    return undefined;
  }

  /** The values of the cell's pins that never switch; undefined if it has none. */
  knownPins(cell: number): Map<string, boolean> | undefined {
    let known: Map<string, boolean> | undefined;
    for (const pin of this.editor.pinsOfCell(cell)) {
      const vertex = this.at(pin);
      if (vertex?.held !== undefined) known = (known ?? new Map()).set(vertex.name, vertex.held);
    }
    return known;
  }

  /** `cell/pin`, or the name of a port. */
  nameOf({ cell, name }: Vertex): string {
    return plainName(this.editor.cell(cell).name) + (name && `/${name}`);
  }
}
