import { SIDES } from '@cellwright/model';
import type {
  ClockDerivation,
  ClockUncertainty,
  PortConstraints,
  RiseFall,
  Setting,
  TimingConstraints,
  TimingLibrary,
  Transition,
} from '@cellwright/model';
import { ExceptionList } from './exception-list.js';
import type { Place } from './tcl/interpreter.js';
import type { DesignObject } from './values.js';

type Open<T> = { -readonly [Key in keyof T]: T[Key] };

/** A generated clock as it was asked for. Its master may yet be defined again, so its edges are worked out last. */
export interface ClockRequest extends Omit<ClockDerivation, 'master' | 'source'> {
  readonly master?: number;
  readonly source: DesignObject;
  readonly place: Place;
}

export interface DraftClock {
  readonly name: string;
  sources: readonly DesignObject[];
  period: number;
  waveform: RiseFall<number>;
  request?: ClockRequest;
  propagated: boolean;
  /** Other clocks have taken all its sources. What was said of it goes with it. */
  removed: boolean;
}

export interface DraftPort extends Open<Omit<PortConstraints, 'load'>> {
  pinLoad: RiseFall<number>;
  wireLoad: RiseFall<number>;
}

/** The constraints while they are being read. */
export class Draft {
  readonly clocks: DraftClock[] = [];
  /** Each is groups of clocks with no paths between them, by the name of its command. A lone group is apart from all. */
  readonly clockGroups = new Map<string | number, readonly (readonly number[])[]>();
  /** These three are by side. */
  readonly uncertainties = SIDES.map((): ClockUncertainty[] => []);
  readonly ports = SIDES.map(() => new Map<number, DraftPort>());
  readonly exceptions = SIDES.map(() => new ExceptionList());
  readonly cases = new Map<DesignObject, boolean>();
  readonly disabled: TimingConstraints['disabled'][number][] = [];
  /** In the order given. One that is given again moves to the end. */
  private readonly settingsByKey = new Map<string, Setting>();
  /** By net, the clocks that reach it, for as long as no clock is defined. */
  reach?: Map<number, Set<number>>;
  /** What the file's numbers are in. */
  readonly units: Open<TimingLibrary['units']>;

  constructor(readonly library?: TimingLibrary) {
    this.units = { time: 1, capacitance: 1, resistance: 1, ...library?.units };
  }

  get settings(): Setting[] {
    return [...this.settingsByKey.values()];
  }

  set(setting: Setting): void {
    const { kind, terminal, net, master, clock, side, transition, path } = setting;
    const key = [
      kind,
      terminal?.cell,
      terminal?.masterPin,
      net,
      master,
      clock,
      side,
      transition,
      path,
    ].join();
    this.settingsByKey.delete(key);
    this.settingsByKey.set(key, setting);
  }

  port(side: number, cell: number): DraftPort {
    const port = this.ports[side].get(cell) ?? {
      inputDelays: [],
      outputDelays: [],
      pinLoad: [0, 0],
      wireLoad: [0, 0],
      driver: [undefined, undefined],
    };
    this.ports[side].set(cell, port);
    return port;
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
