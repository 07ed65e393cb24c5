import type { PlacedDesign, Wiring } from '@cellwright/model';
import type { Span } from './reading.js';

/** The name of the artifact that holds an `Original`. */
export const ORIGINAL = 'lefdef';

/** The statements and sections of a DEF, in the order that the format prescribes. */
export const SECTION_ORDER = (
  'VERSION NAMESCASESENSITIVE DIVIDERCHAR BUSBITCHARS DESIGN TECHNOLOGY UNITS HISTORY PROPERTYDEFINITIONS DIEAREA ' +
  'ROW TRACKS GCELLGRID VIAS STYLES NONDEFAULTRULES REGIONS COMPONENTMASKSHIFT COMPONENTS PINS PINPROPERTIES ' +
  'BLOCKAGES SLOTS FILLS SPECIALNETS NETS SCANCHAINS GROUPS BEGINEXT END'
).split(' ');

/** A statement or a whole section, from its keyword to its end. */
export interface Statement extends Span {
  readonly keyword: string;
}

/** The DEF as it was read, and where in its text the things are that a flow may change. */
export interface Original extends PlacedDesign {
  readonly version: 2;
  readonly text: Uint8Array;
  /** Its ROUTED wires, if it has any. */
  readonly routes?: Wiring;
  readonly statements: readonly Statement[];
  /**
   * The start and end of a span for each cell. A placed component's holds `( x y ) N`; an unplaced one's holds
   * `+ UNPLACED` or nothing. A port's is the empty one after its last clause.
   */
  readonly locations: Int32Array;
  /** Where the item of each cell, and of each net, starts. */
  readonly cellItems: Int32Array;
  readonly netItems: Int32Array;
  /** By cell, the net that a port's own NET clause names. */
  readonly portNets: ReadonlyMap<number, string>;
  /** Where the items start of the supply pins that have no position, and so are no cells. By name. */
  readonly looseSupplyPins: ReadonlyMap<string, number>;
  /** The nets that have a `( * pin )`. */
  readonly wildcardNets: readonly number[];
  /** The names under VIAS. */
  readonly drawnVias: readonly string[];
}
