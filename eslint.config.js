import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

export default defineConfig(
  { ignores: ['**/dist/', 'out/', 'test/cases/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['**/src/**/*.{ts,tsx}', '**/assembly/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    // A plugin reports through events and errors; only the CLI talks to the terminal.
    files: [
      'plugins/*/*/src/**/*.ts',
      'packages/{design,place,floorplan,masks,kernel,numeric,graph,text}/src/**/*.ts',
    ],
    rules: {
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Use the seeded context.random.' },
        { object: 'process', property: 'exit', message: 'Throw a CellwrightError.' },
      ],
    },
  },
  { files: ['**/*.cjs'], languageOptions: { sourceType: 'commonjs' } },
  // AssemblyScript has 64-bit integer literals.
  { files: ['**/assembly/**/*.ts'], rules: { 'no-loss-of-precision': 'off' } },
  { files: ['**/test/**/*.test.ts'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
