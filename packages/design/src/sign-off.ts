import { defineArtifact } from './artifact.js';

/** One line of the table that ends a flow to silicon. */
export interface SignOffCheck {
  readonly name: string;
  readonly status: 'passed' | 'failed' | 'not checked';
  readonly detail: string;
}

export const SIGN_OFF = defineArtifact<readonly SignOffCheck[]>({
  name: 'sign-off',
  dependsOn: ['netlist', 'placement', 'routes'],
});
