import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder, writePrices } from '../support/cli.js';
import { inProcess } from './in-process.js';

const path = scratchFolder();
const { run } = inProcess(path('workspace'));

async function volscope(...args) {
  const { status, stdout, stderr } = await run(...args, '--json');
  return { status, stderr, json: stdout && JSON.parse(stdout) };
}

test('a fit is extended, and a damaged workspace is found and restored', async () => {
  const { json: fit } = await volscope(
    'fit',
    writePrices(path('prices.csv')),
    '--chains',
    '1',
    '--draws',
    '100',
  );
  const longer = await volscope('extend', fit.run, '--draws', '300');
  expect(longer).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^note: .*300/),
    json: { status: 'done' },
  });
  expect(longer.json.parameters).not.toEqual(fit.parameters);
  expect((await volscope('workspace', 'backup')).json).toMatchObject({ holds: { datasets: 1, runs: 2 } });

  writeFileSync(path('workspace'), readFileSync(path('workspace')).subarray(0, 40_000));
  expect(await volscope('workspace', 'check')).toMatchObject({ status: 1, json: { sound: false } });
  const [{ name }] = (await volscope('workspace', 'backups')).json.backups;
  expect((await volscope('workspace', 'restore', path('prices.csv'))).status).toBe(2);
  expect((await volscope('workspace', 'restore', name)).json.kept).toMatch(/-damaged\.sqlite$/);
  expect((await volscope('show', longer.json.run)).json).toEqual(longer.json);
});
