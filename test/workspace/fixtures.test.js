// Workspaces as earlier versions wrote them. scripts/make-workspace-fixture.js adds one for a new format.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { checkWorkspace, restoreBackup } from '../../src/workspace/backups/backups.ts';
import { forecastRun } from '../../src/workspace/forecasts.ts';
import { resumeRun, runDetail } from '../../src/workspace/runs.ts';
import { migrations } from '../../src/workspace/store/migrations.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { scratchFolder } from '../support/cli.js';
import { workerFile } from './durable-support.js';
import { readWhole } from './fixtures/read-whole.js';

const path = scratchFolder();
const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const kept = readdirSync(fixture('')).filter((name) => name.endsWith('.workspace'));

test('today’s format has a fixture', () => expect(kept).toContain(`format-${migrations.length}.workspace`));

test.each(kept)('%s is read whole, its run resumes, and it can be restored', async (name) => {
  copyFileSync(fixture(name), path(name));
  const workspace = new Workspace({ file: path(name), workers: 1, workerFile });
  onTestFinished(() => workspace.close());
  const expected = JSON.parse(readFileSync(fixture(name.replace('.workspace', '.json')), 'utf8'));
  expect(checkWorkspace(workspace).problems).toEqual([]);
  expect(await readWhole(workspace)).toMatchObject(expected);
  for (const { run } of [expected.sampled, expected.grid]) await forecastRun(workspace, { run, horizon: 2 });

  const { run, status } = expected.interrupted;
  expect([status, (await resumeRun(workspace, run).ended).status]).toEqual(['interrupted', 'done']);
  const [[mu]] = (await runDetail(workspace, run)).result.draws.values;
  expect(mu).toHaveLength(3000);

  restoreBackup(workspace, { path: fixture(name), name });
  expect(await readWhole(workspace)).toMatchObject(expected);
});
