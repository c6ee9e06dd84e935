import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The layers that each layer may import. */
const layers = {
  engine: [],
  data: ['engine'],
  charts: ['engine', 'data'],
  reports: ['charts', 'engine', 'data'],
  workers: ['reports', 'engine', 'data'],
  workspace: ['workers', 'reports', 'engine', 'data'],
  server: ['workspace', 'engine', 'data'],
  cli: ['server', 'workspace', 'reports', 'engine', 'data'],
  main: ['server', 'workspace'],
  renderer: ['charts', 'engine', 'data'],
};
const platformFree = ['engine', 'charts', 'renderer'];
// These describe what the workspace sends them, so they may name its types.
const typeConsumers = ['charts', 'reports', 'renderer'];

function layerRule([layer, allowed]) {
  const patterns = Object.keys(layers)
    .filter((other) => other !== layer && !allowed.includes(other))
    .map((other) => ({
      regex: `^(\\.\\./)+${other}/`,
      allowTypeImports: other === 'workspace' && typeConsumers.includes(layer),
      message: `src/${layer} may not import src/${other}: see docs/architecture.md.`,
    }));
  if (platformFree.includes(layer))
    patterns.push({ regex: '^node:', message: 'This layer runs without Node.' });
  if (layer !== 'main') patterns.push({ regex: '^electron$', message: 'Only the shell knows Electron.' });
  return {
    files: [`src/${layer}/**`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

export default typescript.config(
  { ignores: ['out', 'dist', 'src/engine/kernels/generated'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', 400],
    },
  },
  { files: ['src/renderer/**'], ...reactHooks.configs.flat.recommended },
  {
    files: ['src/engine/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document', 'performance'] },
  },
  Object.entries(layers).map(layerRule),
);
