import { EARLY, LATE, plainName } from '@cellwright/model';
import type {
  HoldConstraints,
  NetlistEditor,
  Setting,
  SettingKind,
  Side,
  TimingConstraints,
  Transition,
} from '@cellwright/model';
import type { Vertex } from '../graph/vertex.js';

/** What a setting is sought for. */
export interface Occasion extends Pick<Setting, 'net' | 'master' | 'clock' | 'side' | 'transition' | 'path'> {
  readonly vertex?: Vertex;
}

export const otherSide = (side: Side): Side => (side === LATE ? EARLY : LATE);
/** Times multiplied by this are worse when they are larger. */
export const signOf = (side: Side): number => (side === LATE ? 1 : -1);

function fits(setting: Setting, { clock, side, transition, path }: Occasion): boolean {
  return (
    (setting.clock ?? clock) === clock &&
    (setting.side ?? side) === side &&
    (setting.transition ?? transition) === transition &&
    (setting.path ?? path) === path
  );
}

/** Looks up the numbers that the constraints give to pins, cells, nets, masters, clocks and the design. */
export class Settings {
  readonly hold: HoldConstraints;
  /** Whether any delay is derated. */
  readonly derates: boolean;
  /** Those of each kind without a terminal, by their net, their master's name, or '' for neither. */
  private readonly byKind = new Map<SettingKind, Map<number | string, Setting[]>>();

  constructor(
    private readonly editor: NetlistEditor,
    private readonly constraints: TimingConstraints,
  ) {
    const { ports, exceptions, hold, settings = [] } = constraints;
    const falsePaths = exceptions.flatMap(({ rule, ...rest }) =>
      rule.kind === 'false' ? { ...rest, rule } : [],
    );
    this.hold = hold ?? { ports, uncertainties: [], exceptions: falsePaths };
    for (const setting of settings) {
      const byTarget = this.byKind.get(setting.kind) ?? new Map<number | string, Setting[]>();
      this.byKind.set(setting.kind, byTarget);
      if (setting.terminal) continue;
      const target = setting.net ?? setting.master ?? '';
      if (!byTarget.has(target)) byTarget.set(target, []);
      byTarget.get(target)?.push(setting);
    }
    this.derates = this.has('cell-derate') || this.has('wire-derate');
  }

  has(kind: SettingKind): boolean {
    return this.byKind.has(kind);
  }

  /** The value of the most particular setting that fits. */
  find(kind: SettingKind, occasion: Occasion): number | undefined {
    const byTarget = this.byKind.get(kind);
    if (!byTarget) return undefined;
    const { vertex, net, master = vertex && this.masterName(vertex.cell) } = occasion;
    const last = (settings: readonly Setting[] | undefined): number | undefined =>
      settings?.findLast((setting) => fits(setting, occasion))?.value;
    const general = byTarget.get('');
    return (
      this.atPin(kind, occasion) ??
      (net === undefined ? undefined : last(byTarget.get(net))) ??
      (master ? last(byTarget.get(master)) : undefined) ??
      last(general?.filter(({ clock }) => clock !== undefined)) ??
      last(general)
    );
  }

  /** The same among those that name the pin or its cell. */
  atPin(kind: SettingKind, occasion: Occasion): number | undefined {
    const own = occasion.vertex?.marks?.settings.filter(
      (setting) => setting.kind === kind && fits(setting, occasion),
    );
    return (own?.findLast(({ terminal }) => terminal?.masterPin !== undefined) ?? own?.at(-1))?.value;
  }

  /** The factor for a gate's or a wire's delay to the vertex, or for a check at it. */
  derate(
    kind: Extract<SettingKind, `${string}-derate`>,
    vertex: Vertex,
    side: Side,
    transition: Transition,
    path: 'clock' | 'data',
  ): number {
    if (!this.byKind.has(kind)) return 1;
    return this.find(kind, { vertex, net: vertex.net, side, transition, path }) ?? 1;
  }

  ports(side: Side): TimingConstraints['ports'] {
    return side === LATE ? this.constraints.ports : this.hold.ports;
  }

  private masterName(cell: number): string {
    return plainName(this.editor.masterOf(cell)?.name ?? '');
  }
}
