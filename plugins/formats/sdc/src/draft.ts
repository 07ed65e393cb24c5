import type {
  ClockDefinition,
  PathException,
  PortConstraints,
  RiseFall,
  TimingConstraints,
  TimingLibrary,
  Transition,
} from '@cellwright/model';

type Open<T> = { -readonly [Key in keyof T]: T[Key] };

/** The constraints while they are being read. */
export class Draft {
  readonly clocks: Open<ClockDefinition>[] = [];
  readonly uncertainties: TimingConstraints['uncertainties'][number][] = [];
  readonly ports = new Map<number, Open<PortConstraints>>();
  readonly exceptions: PathException[] = [];
  readonly cases: TimingConstraints['cases'][number][] = [];
  readonly disabled: TimingConstraints['disabled'][number][] = [];
  gatingSetup: RiseFall<number> = [0, 0];
  /** What the file's numbers are in. */
  readonly units: Open<TimingLibrary['units']>;

  constructor(readonly library?: TimingLibrary) {
    this.units = { time: 1, capacitance: 1, resistance: 1, ...library?.units };
  }

  port(cell: number): Open<PortConstraints> {
    const port = this.ports.get(cell) ?? {
      inputDelays: [],
      outputDelays: [],
      load: [0, 0],
      driver: [undefined, undefined],
    };
    this.ports.set(cell, port);
    return port;
  }

  /** `period` replaces the first clock's, and the other clocks keep their ratios to it. */
  finish(period?: number): TimingConstraints {
    const { uncertainties, gatingSetup, ports, exceptions, cases, disabled } = this;
    const clocks = this.clocks.map((clock): ClockDefinition => {
      const scaled = (time: number): number =>
        period === undefined ? time : (time / this.clocks[0].period) * period;
      return {
        ...clock,
        period: scaled(clock.period),
        waveform: [scaled(clock.waveform[0]), scaled(clock.waveform[1])],
      };
    });
    return { clocks, uncertainties, gatingSetup, ports, exceptions, cases, disabled };
  }
}

/** The pair, with new values for those transitions. */
export function withValues<T>(
  pair: RiseFall<T>,
  transitions: readonly Transition[],
  value: (old: T) => T,
): RiseFall<T> {
  return [
    transitions.includes(0) ? value(pair[0]) : pair[0],
    transitions.includes(1) ? value(pair[1]) : pair[1],
  ];
}
