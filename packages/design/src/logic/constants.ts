/** The value of a net that nothing drives, if its name is one that readers give to `1'b0` and `1'b1`. */
export function literalValue(netName: string): boolean | undefined {
  return /^(zero|one)_+$/.test(netName) ? netName.startsWith('one') : undefined;
}
