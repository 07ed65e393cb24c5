export interface WirelengthModel {
  /** The wire that joins the first `count` points. Point 0 is the net's driver. */
  length(x: Float64Array, y: Float64Array, count: number): number;
}
