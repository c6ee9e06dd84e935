import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder, writePrices } from '../support/cli.js';

const path = scratchFolder();
const command = fileURLToPath(new URL('../../bin/volscope.js', import.meta.url));

function volscope(...args) {
  const given = [command, ...args, '--workspace', path('workspace'), '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, given, { encoding: 'utf8' });
  return { status, stderr, json: stdout && JSON.parse(stdout) };
}

test('a fit is extended, and a damaged workspace is found and restored', () => {
  const fit = volscope(
    'fit',
    writePrices(path('prices.csv')),
    '--chains',
    '1',
    '--draws',
    '100',
    '--workers',
    '1',
  ).json;
  const longer = volscope('extend', fit.run, '--draws', '300', '--workers', '1');
  expect(longer).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^note: .*300/),
    json: { status: 'done' },
  });
  expect(longer.json.parameters).not.toEqual(fit.parameters);
  expect(volscope('workspace', 'backup').json).toMatchObject({ holds: { datasets: 1, runs: 2 } });

  writeFileSync(path('workspace'), readFileSync(path('workspace')).subarray(0, 40_000));
  expect(volscope('workspace', 'check')).toMatchObject({ status: 1, json: { sound: false } });
  const [{ name }] = volscope('workspace', 'backups').json.backups;
  expect(volscope('workspace', 'restore', path('prices.csv')).status).toBe(2);
  expect(volscope('workspace', 'restore', name).json.kept).toMatch(/-damaged\.sqlite$/);
  expect(volscope('show', longer.json.run).json).toEqual(longer.json);
});
