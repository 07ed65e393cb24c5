import type { SmoothWirelengthModel } from './parts.js';

/** One net along one axis. The arrays may be longer than `count`. */
export interface NetSpan {
  readonly at: Float64Array;
  readonly count: number;
  /** The least and the greatest of `at`. */
  readonly low: number;
  readonly high: number;
  readonly gamma: number;
}

/** A smooth wirelength from `slopesOf`, which writes how fast one net's smooth span grows with each pin. */
export function netByNet(slopesOf: (span: NetSpan, slopes: Float64Array) => void): SmoothWirelengthModel {
  return {
    open({ nodes, netStart, netWeight, pinNode, pinX, pinY }) {
      const gradient = new Float32Array(2 * nodes);
      const most = netStart.reduce(
        (degree, start, net) => Math.max(degree, start - (netStart[net - 1] ?? 0)),
        0,
      );
      const span = { at: new Float64Array(most), count: 0, low: 0, high: 0, gamma: 1 };
      const slopes = new Float64Array(most);
      const evaluate = (position: Float32Array, gamma: number): number => {
        let hpwl = 0;
        gradient.fill(0);
        span.gamma = gamma;
        for (let net = 0; net < netStart.length - 1; net++) {
          const first = netStart[net];
          span.count = netStart[net + 1] - first;
          for (let axis = 0; axis < 2 && span.count > 1; axis++) {
            const offsets = axis === 0 ? pinX : pinY;
            span.low = Infinity;
            span.high = -Infinity;
            for (let pin = 0; pin < span.count; pin++) {
              const node = pinNode[first + pin];
              span.at[pin] = offsets[first + pin] + (node < 0 ? 0 : position[2 * node + axis]);
              span.low = Math.min(span.low, span.at[pin]);
              span.high = Math.max(span.high, span.at[pin]);
            }
            hpwl += span.high - span.low;
            slopesOf(span, slopes);
            for (let pin = 0; pin < span.count; pin++) {
              const node = pinNode[first + pin];
              if (node >= 0) gradient[2 * node + axis] += netWeight[net] * slopes[pin];
            }
          }
        }
        return hpwl;
      };
      return { gradient, evaluate };
    },
  };
}
