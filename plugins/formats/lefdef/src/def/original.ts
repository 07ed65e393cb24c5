import type { Design, Placement } from '@cellwright/model';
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
export interface Original extends Pick<Design, 'name' | 'die' | 'rows' | 'tracks'> {
  readonly version: 1;
  readonly text: Uint8Array;
  readonly statements: readonly Statement[];
  readonly placement: Placement;
  /**
   * The start and end of a span for each cell. A placed component's holds `( x y ) N`; an unplaced one's holds
   * `+ UNPLACED` or nothing. A port's is the empty one after its last clause.
   */
  readonly locations: Int32Array;
  /** By cell: the clauses that say where a port is and what it looks like. */
  readonly portClauses: ReadonlyMap<number, readonly Span[]>;
  readonly netCount: number;
  readonly pinCount: number;
  readonly routedNets: Int32Array;
}
