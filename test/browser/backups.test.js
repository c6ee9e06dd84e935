import { expect, test } from 'vitest';
import {
  button,
  cellsOf,
  expectSoundScreen,
  field,
  goTo,
  importFiles,
  link,
  savedBy,
  workstations,
} from '../support/browser.js';
import { pricesCsv } from './prices.js';

const openWorkstation = workstations();

test('a fit is extended, and the workspace is backed up, saved, restored and put back', async () => {
  const { page } = await openWorkstation();
  const confirm = (label) => button(page.getByRole('dialog'), label).click();
  await importFiles(page, { 'acme.csv': pricesCsv(80, 'Close') });

  await goTo(page, 'Workspace');
  await button(page, 'Back up now').click();
  await page.getByText('sound, with 1 dataset and 0 runs').waitFor();
  const saved = await savedBy(page, 'Save a copy');

  await goTo(page, 'Data');
  await link(page, 'acme').click();
  await button(page, 'Fit a model').click();
  await button(page, 'Start fit').click();
  await button(page, 'Extend').click();
  const shorter = page.url();
  await field(page, 'Draws per chain, in all').fill('10000');
  await confirm('Extend');
  await page.getByText(/to 10,000 per chain|all 10,000 draws/).waitFor();
  await button(page, 'Extend').waitFor();
  expect(page.url()).not.toBe(shorter);

  await goTo(page, 'Workspace');
  async function restoreFile(buffer) {
    const chooser = page.waitForEvent('filechooser');
    await button(page, 'Restore from a file').click();
    await (await chooser).setFiles({ name: 'copy.sqlite', mimeType: 'application/octet-stream', buffer });
    await confirm('Restore');
  }
  await restoreFile(saved.subarray(0, 50_000));
  await page.getByText('copy.sqlite is damaged or cut short').waitFor();
  await confirm('Cancel');
  await restoreFile(saved);
  await page.getByText('sound, with 1 dataset and 0 runs').waitFor();
  expect((await cellsOf(page, 'Backups')).map((row) => row[1])).toEqual([
    'Kept before a restore',
    'Made on request',
  ]);
  await expectSoundScreen(page);

  await button(page, 'Restore').first().click();
  await confirm('Restore');
  await page.getByText('sound, with 1 dataset and 2 runs').waitFor();
  await goTo(page, 'Runs');
  expect(await cellsOf(page, 'Runs')).toHaveLength(2);
});
