import type { ArtifactDefinition, Artifacts, Layout } from './artifact.js';
import { designFeatures, FEATURES } from './features.js';
import type { FeatureDefinition } from './features.js';
import type { NetlistEdit } from './netlist/compare.js';
import { STANDARD_ARTIFACTS } from './standard-artifacts.js';

/** What happened to a layout. */
export interface LayoutChange {
  readonly moved?: boolean;
  readonly edit?: NetlistEdit;
  /** The artifacts that were made anew, and the names of those that are known to hold still. */
  readonly made?: Artifacts;
  readonly keeps?: readonly string[];
}

/** The artifacts and features that a run knows: the standard ones, and those that its plugins define. */
export class Definitions {
  /** Of several with one name, the first. */
  readonly artifacts: readonly ArtifactDefinition[];
  private readonly features: readonly FeatureDefinition[];

  constructor(own: readonly { readonly defines: string }[] = []) {
    const artifacts = [...STANDARD_ARTIFACTS, ...own].filter(
      (one): one is ArtifactDefinition => one.defines === 'artifact',
    );
    this.artifacts = artifacts.filter(
      ({ name }, index) => artifacts.findIndex((one) => one.name === name) === index,
    );
    this.features = [...new Set(own)].filter((one): one is FeatureDefinition => one.defines === 'feature');
  }

  artifact(name: string): ArtifactDefinition | undefined {
    return this.artifacts.find((one) => one.name === name);
  }

  /** The artifacts that no longer hold once `changed` has, apart from those that are `held`. */
  lostBy(changed: readonly string[], held: readonly string[]): string[] {
    const gone = new Set(changed);
    for (const cause of gone) {
      for (const { name, dependsOn } of this.artifacts)
        if (dependsOn.includes(cause) && !held.includes(name)) gone.add(name);
    }
    return [...gone].filter((name) => !changed.includes(name));
  }

  /** Whether an edit of the netlist would drop or alter any of them. */
  heedNetlist(artifacts: Artifacts): boolean {
    return this.artifacts.some(
      (one) => one.name in artifacts && (one.follow ?? one.dependsOn.includes('netlist')),
    );
  }

  /** The new artifacts, beside those of `before` that still hold. One without a definition always does. */
  carry(before: Artifacts, { moved, edit, made = {}, keeps = [] }: LayoutChange): Artifacts {
    const changed = Object.keys(made).filter((name) => made[name] !== before[name]);
    if (moved) changed.push('placement');
    if (edit) changed.push('netlist');
    const lost = this.lostBy(changed, [...keeps, ...Object.keys(made)]);
    const kept = Object.entries(before).filter(([name]) => !lost.includes(name));
    const followed = kept.map(([name, value]) => {
      const follows = edit && value !== undefined && !Object.hasOwn(made, name);
      return [name, (follows ? this.artifact(name)?.follow?.(value, edit) : undefined) ?? value];
    });
    return { ...Object.fromEntries(followed), ...made };
  }

  /** The first of the artifacts that does not fit its schema, and why. */
  misfit(artifacts: Artifacts): string | undefined {
    for (const [name, value] of Object.entries(artifacts)) {
      const parsed = value === undefined ? undefined : this.artifact(name)?.schema?.safeParse(value);
      if (parsed?.success !== false) continue;
      const [{ path, message }] = parsed.error.issues;
      return `"${[name, ...path.map(String)].join('.')}": ${message}`;
    }
    return undefined;
  }

  /** Undefined for a name that is no feature. */
  describeFeature(name: string): string | undefined {
    if (Object.hasOwn(FEATURES, name)) return FEATURES[name as keyof typeof FEATURES];
    return this.features.find((feature) => feature.name === name)?.description;
  }

  featuresOf(layout: Layout): Set<string> {
    const own = this.features.filter((feature) => feature.detect(layout));
    return new Set([...designFeatures(layout.design, layout.placement), ...own.map(({ name }) => name)]);
  }
}
