import type { PlacedDesign } from './builder.js';
import type { NetlistEdit } from './netlist/compare.js';
import type { Violation } from './violations.js';

/** The results that stages hand on, by name. */
export type Artifacts = Readonly<Record<string, unknown>>;

export interface Layout extends PlacedDesign {
  readonly artifacts: Artifacts;
}

/** What an artifact's check found. */
export interface Findings {
  /** Any of these makes the layout illegal. */
  readonly violations: readonly Violation[];
  /** Numbers for `metrics.json` and for conditions, by dotted names such as `routing.opens`. */
  readonly measures?: Readonly<Record<string, number>>;
  /** What the check could not judge, as sentences. The summary shows them. */
  readonly caveats?: readonly string[];
}

/** A zod schema is one. */
export interface ArtifactSchema<Value> {
  safeParse(
    value: unknown,
  ):
    | { success: true; data: Value }
    | { success: false; error: { issues: readonly { path: readonly PropertyKey[]; message: string }[] } };
}

export interface ArtifactDeclaration<Value> {
  readonly name: string;
  /** Raise it when the value's shape changes, so that no stored result of the old shape is reused. Default 1. */
  readonly version?: number;
  /** A stage that returns a value of another shape breaks its contract. */
  readonly schema?: ArtifactSchema<Value>;
  /** `netlist`, `placement` or other artifacts, such as `routes`. It is dropped when one of them changes. */
  readonly dependsOn?: readonly (string | { readonly name: string })[];
  /** For a value that holds indices and outlives an edit of the netlist: the same value for the new design. */
  follow?(value: Value, edit: NetlistEdit): Value;
  /** The names of the measures that `check` gives, so that a flow's conditions may ask for them. */
  readonly measures?: readonly string[];
  /** Judges the final layout, if it has this artifact. */
  check?(value: Value, layout: Layout): Findings | readonly Violation[];
}

export interface ArtifactDefinition<Value = unknown> extends ArtifactDeclaration<Value> {
  readonly defines: 'artifact';
  readonly version: number;
  readonly dependsOn: readonly string[];
  /** Its value, if the state has one. */
  of(state: { readonly artifacts: Artifacts }): Value | undefined;
  /** For a stage's result: `artifacts: ROUTES.holding(wiring)`. */
  holding(value: Value): Artifacts;
}

/** Describes a result that stages hand on. A plugin names it in `provides`, `requires` or `defines`. */
export function defineArtifact<Value>(declaration: ArtifactDeclaration<Value>): ArtifactDefinition<Value> {
  const { name, version = 1, dependsOn = [] } = declaration;
  return {
    ...declaration,
    defines: 'artifact',
    version,
    dependsOn: dependsOn.map((other) => (typeof other === 'string' ? other : other.name)),
    of: ({ artifacts }) => artifacts[name] as Value | undefined,
    holding: (value) => ({ [name]: value }),
  };
}
