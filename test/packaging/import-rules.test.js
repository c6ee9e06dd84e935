import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { importRules } from '../../scripts/support/import-rules.js';

let root;
beforeEach(() => void (root = mkdtempSync(join(tmpdir(), 'volscope-lint-'))));
afterEach(() => rmSync(root, { recursive: true }));

/** Writes these files under src, lints all of it with the cache on, and returns each fault as "file rule". */
async function faults(files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, 'src', name)), { recursive: true });
    writeFileSync(join(root, 'src', name), text);
  }
  const overrideConfig = [{ ...typescript.configs.base, files: ['**/*.ts'] }, ...importRules(root)];
  const eslint = new ESLint({ cwd: root, overrideConfigFile: true, overrideConfig, cache: true });
  return (await eslint.lintFiles('src')).flatMap(({ filePath, messages }) =>
    messages.map(({ ruleId }) => `${relative(join(root, 'src'), filePath).replaceAll('\\', '/')} ${ruleId}`),
  );
}

test.each([
  ['engine/models/dcc/a.ts', "import { a } from '../garch/estimate.ts';", 'no-family-insides'],
  ['engine/models/dcc/a.ts', "export type { A } from '../garch/estimate.ts';", 'no-family-insides'],
  ['engine/models/dcc/a.ts', "import { a } from '../wishart/ar/model.ts';", 'no-family-insides'],
  ['engine/models/shared/a.ts', "import { a } from '../garch/model.ts';", 'no-family-insides'],
  ['views/a.ts', "await import('../engine/models/sv/derived.ts');", 'no-family-insides'],
  ['views/a.ts', "type A = import('../engine/models/sv/derived.ts').A;", 'no-family-insides'],
  ['engine/numerics/a.ts', "import type { A } from '../models/types.ts';", 'engine-order'],
  ['engine/filters/grid/a.ts', "import { a } from '../../models/shared/a.ts';", 'engine-order'],
  ['engine/mcmc/a.ts', "import { a } from '../models/priors.ts';", 'engine-order'],
  ['engine/models/sv/a.ts', "import { a } from '../../risk/a.ts';", 'engine-order'],
  ['engine/risk/a.ts', "import { a } from '../compare/a.ts';", 'engine-order'],
])('%s may not say %s', async (file, text, rule) => {
  expect(await faults({ [file]: text })).toEqual([`${file} imports/${rule}`]);
});

test('a family may import its own files, shared parts, lower layers and another’s model.ts', async () => {
  const allowed = ['./b.ts', '../shared/b.ts', '../types.ts', '../../mcmc/b.ts', '../garch/model.ts'];
  const files = {
    'engine/models/dcc/a.ts': allowed.map((path) => `import '${path}';`).join('\n'),
    'engine/mcmc/a.ts': "import type { A } from '../models/types.ts';",
  };
  expect(await faults(files)).toEqual([]);
});

test('a circle, even of types, is reported and then cleared in files that the cache holds unchanged', async () => {
  const chain = { 'a.ts': "import './b.ts';", 'b.ts': "export * from './c.ts';", 'c.ts': '' };
  expect(await faults({ ...chain, 'outside.ts': "import './a.ts';" })).toEqual([]);
  expect(await faults({ 'c.ts': "import type { A } from './a.ts';" })).toEqual(
    Object.keys(chain).map((file) => `${file} imports/no-circle`),
  );
  expect(await faults({ 'c.ts': '' })).toEqual([]);
});
