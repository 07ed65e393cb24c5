import { RectilinearTree } from '@cellwright/graph';
import { clamp } from '@cellwright/model';
import type { Point } from '@cellwright/model';
import { clustersOf, distance, middleOf, worstOf } from '@cellwright/repair';
import type { Repeater, Workbench } from '@cellwright/repair';
import { netsBehind } from './network.js';

export interface TreeRules {
  /** Smallest first. */
  readonly buffers: readonly Repeater[];
  /** The one that the clusters are made for. */
  readonly main: Repeater;
  /** What one buffer may drive: picofarads, pins, and design units to the farthest. */
  readonly maxLoad: number;
  readonly maxFanout: number;
  readonly maxReach: number;
  /** At any pin of a tree, in nanoseconds. */
  readonly maxSlew: number;
}

/** A pin that the tree must reach, with the time from there to the registers behind it. */
interface Leaf extends Point {
  readonly pin: number;
  readonly capacitance: number;
  readonly lag: number;
}

/** The buffers above the last level are few, so they are sized for this many times their load, to be quick. */
const TRUNK = 3;

/** A bound for libraries whose figures make no sense. */
const MOST_LEVELS = 64;

const steiner = new RectilinearTree();

/** Builds the tree of each clock net from the registers up: a buffer for each cluster, then clusters of those. */
export class TreeBuilder {
  /** By net, the time from its driver's input to the registers. */
  private readonly lags = new Map<number, number>();

  constructor(
    private readonly bench: Workbench,
    private readonly rules: TreeRules,
    private readonly clockNets: ReadonlySet<number>,
    /** By pin, asked before any edit so that the timer need not follow each. */
    private readonly capacitances: ReadonlyMap<number, number>,
  ) {}

  /** The nets behind gates come first, so that a gate joins the tree at the level that suits its lag. */
  build(net: number): number {
    const { bench } = this;
    const known = this.lags.get(net);
    if (known !== undefined) return known;
    this.lags.set(net, 0);
    const driver = bench.driverOf(net);
    let leaves = bench.sinksOf(net).flatMap((pin): Leaf[] => {
      const lag = Math.max(0, ...netsBehind(bench, pin, this.clockNets).map((behind) => this.build(behind)));
      const free = bench.mayReconnect(pin) && !bench.isPort(pin);
      return free
        ? [{ pin, lag, capacitance: this.capacitances.get(pin) ?? 0, ...bench.positionOf(pin) }]
        : [];
    });
    if (driver === undefined || leaves.length === 0 || !bench.mayReconnect(driver)) return 0;

    const source = bench.positionOf(driver);
    const type = bench.typeOf(bench.cellOf(driver));
    const delayOf = (load: number): number =>
      type ? worstOf(type, 'delay', bench.catalogue.usualSlew, load) : 0;
    // A gate is left alone until a buffer would be quicker. An input is taken to be the library's smallest buffer.
    const { main, maxLoad, maxFanout, maxReach } = this.rules;
    const drive = type ? (delayOf(maxLoad) - delayOf(0)) / maxLoad : bench.catalogue.buffers[0].drive;
    const strength = Math.min(1, (2 * main.drive) / drive);
    const isDone = (): boolean => {
      const near = leaves.every((leaf) => distance(source, leaf) <= maxReach);
      const light = this.loadOf(source, leaves) <= strength * maxLoad && leaves.length <= maxFanout;
      const beside = leaves.length === 1 && distance(source, leaves[0]) <= maxReach * strength;
      return (near && light) || (beside && (leaves[0].capacitance <= main.capacitance || levels > 0));
    };
    let levels = 0;
    for (; levels < MOST_LEVELS && !isDone(); levels++) leaves = this.raise(leaves, source, strength);
    const lag =
      delayOf(this.loadOf(source, leaves)) + leaves.reduce((most, leaf) => Math.max(most, leaf.lag), 0);
    this.lags.set(net, lag);
    return lag;
  }

  /** One level. Leaves that already lag by a buffer or more wait for a later one. */
  private raise(leaves: readonly Leaf[], source: Point, strength: number): Leaf[] {
    const { main, maxLoad, maxFanout, maxReach } = this.rules;
    const earliest = leaves.reduce((least, { lag }) => Math.min(least, lag), Infinity);
    const isDue = ({ lag }: Leaf): boolean => lag <= earliest + main.intrinsic;
    const strain = (group: readonly Leaf[]): number => {
      const middle = middleOf(group);
      const reach = group.reduce((most, leaf) => Math.max(most, distance(middle, leaf)), 0);
      return Math.max(
        group.length / maxFanout,
        this.loadOf(middle, group) / maxLoad,
        Math.min(2, reach / maxReach),
      );
    };
    const raised = clustersOf(leaves.filter(isDue), strain).map((group): Leaf => {
      const middle = middleOf(group);
      // A buffer with one load is there to carry the clock across a distance.
      const step = group.length > 1 ? 0 : clamp(maxReach / distance(middle, source), 0, 1 - strength / 2);
      const at = { x: middle.x + step * (source.x - middle.x), y: middle.y + step * (source.y - middle.y) };
      const load = this.loadOf(at, group);
      const buffer = this.bufferFor(group.every(({ lag }) => lag === 0) ? load : TRUNK * load);
      const pin = this.bench.insertRepeater(
        group.map((leaf) => leaf.pin),
        buffer.type,
        at,
        'clock',
      );
      const lag = buffer.intrinsic + buffer.drive * load + Math.max(...group.map((leaf) => leaf.lag));
      return { pin, lag, capacitance: buffer.capacitance, ...at };
    });
    return [...raised, ...leaves.filter((leaf) => !isDue(leaf))];
  }

  /** The smallest that drives the load about as fast as the main buffer drives a full one. */
  private bufferFor(load: number): Repeater {
    const { buffers, main, maxLoad } = this.rules;
    return (
      buffers.find(({ drive, type }) => type.area < main.type.area && drive * load <= main.drive * maxLoad) ??
      main
    );
  }

  private loadOf(from: Point, leaves: readonly Leaf[]): number {
    const points = [from, ...leaves];
    const length = steiner.steiner(
      points.map(({ x }) => x),
      points.map(({ y }) => y),
      points.length,
    );
    const wire = (this.bench.timer.figures.clock.capacitance * length) / this.bench.scale;
    return leaves.reduce((sum, { capacitance }) => sum + capacitance, wire);
  }
}
