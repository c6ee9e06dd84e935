import { expect, onTestFinished, test } from 'vitest';
import {
  button,
  cellsOf,
  expectSoundScreen,
  field,
  launchBrowser,
  link,
  openWorkstation,
  savedFrom,
} from '../support/browser.js';
import { startScript } from '../support/cli.js';

test('a study on the screen shows the command that repeats it', async () => {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { page } = await openWorkstation(browser);
  await link(page, 'Studies').click();
  const typed = { mu: '0', phi: '0.9', sigma: '0.4', Periods: '200', Replications: '3' };
  for (const [label, text] of Object.entries(typed)) await field(page, label).fill(text);
  await page.getByLabel('Grid filter').check();
  await page.getByLabel('Joint sampler').uncheck();
  await button(page, 'Start the study').click();
  await page.getByText('Only 3 replications').waitFor();
  expect((await cellsOf(page, 'Methods')).map((row) => row.slice(0, 3))).toEqual([['grid', '3', '0']]);
  await expectSoundScreen(page);

  const saved = String(await savedFrom(page, 'Save', 'Every estimate'));
  const [, ...words] = (await page.locator('pre.command').innerText()).split(' ');
  const { stdout } = await startScript('bin/volscope.js', [
    ...words,
    '--table',
    'estimates',
    '--workers',
    '1',
  ]).exited;
  expect(stdout).toBe(saved);
  expect(saved.trim().split('\n')).toHaveLength(1 + 3 * 3);
});
