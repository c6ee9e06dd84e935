import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importRules } from './scripts/support/import-rules.js';
import { runKindNames } from './src/views/run-kinds.ts';

/** The layers that each layer may import. */
const layers = {
  engine: [],
  data: ['engine'],
  views: ['engine', 'data'],
  documents: ['views', 'data'],
  workers: ['views', 'engine', 'data'],
  workspace: ['workers', 'views', 'engine', 'data'],
  server: ['workspace', 'engine', 'data'],
  cli: ['server', 'workspace', 'documents', 'views', 'engine', 'data'],
  main: ['server', 'workspace'],
  renderer: ['views', 'engine', 'data'],
};
const platformFree = ['engine', 'views', 'renderer'];
// These describe what the workspace sends them, so they may name its types.
const typeConsumers = ['views', 'documents', 'renderer'];

function layerRule([layer, allowed]) {
  const patterns = Object.keys(layers)
    .filter((other) => other !== layer && !allowed.includes(other))
    .map((other) => ({
      // Every layer may spell the options that a message mentions.
      regex: `^(\\.\\./)+(?!engine/mention)${other}/`,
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

const noFlag = {
  // A CSS variable, as in `var(--ink)` or `--ink: red`, is no flag. Nor is one of V8's.
  selector: ':matches(Literal[value=FLAG], TemplateElement[value.raw=FLAG], JSXText[value=FLAG])'.replaceAll(
    'FLAG',
    String(/(?<![\w-]|var\()--(?!expose-gc)[a-z][a-z-]*(?![\w-]|: )/),
  ),
  message: 'Name an option with mention(key), or in a command with optionFlag(key).',
};

const noKindTest = {
  selector: [
    'BinaryExpression:matches([left.name=/kind$/i], [left.property.name=kind]) > Literal[value=KIND]',
    'SwitchCase > Literal.test[value=KIND]',
    'ConditionalExpression[consequent.value=KIND][alternate.value=KIND]',
  ]
    .join(', ')
    .replaceAll('KIND', `/^(${runKindNames.join('|')})$/`),
  message:
    'Do not ask which kind of run it is. Put what differs in the table of kinds: see src/views/run-kinds.ts.',
};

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
  { files: ['src/**'], rules: { 'no-restricted-syntax': ['error', noKindTest] } },
  {
    files: ['src/**'],
    ignores: ['src/cli/**', 'src/engine/mention.ts'],
    // This list replaces the one above, so it repeats it.
    rules: { 'no-restricted-syntax': ['error', noKindTest, noFlag] },
  },
  Object.entries(layers).map(layerRule),
  // Only the tasks that write a file lay sections out.
  {
    ...layerRule(['workers', [...layers.workers, 'documents']]),
    files: ['src/workers/{exports,reports}.ts'],
  },
  importRules(import.meta.dirname),
);
