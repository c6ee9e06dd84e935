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
  savedFrom,
  workstations,
} from '../support/browser.js';
import { pricesCsv } from './prices.js';

const openWorkstation = workstations();

const MARKUP = '<img src=x>';

test('a set of fits is named, searched, deleted, restored and sent as a file', async () => {
  const { page } = await openWorkstation();
  const expectRows = (count) =>
    expect.poll(async () => (await cellsOf(page, 'Runs')).length, { timeout: 30_000 }).toBe(count);
  await importFiles(page, { 'acme.csv': pricesCsv(150, MARKUP) });
  await link(page, 'Runs').click();
  await button(page, 'Several models').click();
  await field(page, 'Set').selectOption('SV against GARCH');
  for (const number of [2, 1]) await button(page, `Remove model ${number}`).click();
  await page.getByText('garch,garch+t+leverage').waitFor();
  await button(page, 'Start 2 fits and compare').click();
  await page.waitForURL(/#\/compare\/r\w+\/r\w+$/);
  const [first, second] = page.url().split('/').slice(-2);

  await goTo(page, 'Runs');
  await button(page, `Name and note of run ${first}`).click();
  await field(page, 'Name').fill('=1+1');
  await field(page, 'Note').fill(`${MARKUP} 5% '; --`);
  await button(page, 'Save').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await field(page, 'Search').fill('%');
  await expectRows(1);
  expect((await cellsOf(page, 'Runs'))[0][0]).toMatch(/^=1\+1\n.*\n<img src=x> 5% '; --$/);
  expect(String(await savedBy(page, 'Save as CSV: Runs'))).toMatch(
    /,'=1\+1,"<img src=x> 5% '; --",.*,-\d+\.\d+,/,
  );
  await field(page, 'Search').fill('');
  await expectRows(2);

  await field(page, 'Tick all that are shown').check();
  await expectSoundScreen(page);
  await button(page, 'Delete').click();
  await page.getByText('No runs yet').waitFor();
  await button(page, 'Undo').click();
  await link(page, '=1+1').click();
  await page.locator('main canvas').first().hover();
  await page.locator('.chart-tooltip').first().waitFor();
  expect(await page.locator('main img').count()).toBe(0);
  const file = await savedFrom(page, 'Export', /volrun/);

  await button(page, `Delete run ${first}`).click();
  await button(page, 'Deleted (1)').click();
  await page.getByText('Restorable until', { exact: true }).waitFor();
  await field(page, 'Tick all that are shown').check();
  await button(page, 'Delete for good').click();
  await button(page.getByRole('dialog'), 'Delete for good').click();
  await page.getByText('No deleted run matches.').waitFor();
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new globalThis.DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], 'renamed by mail'));
      return transfer;
    },
    [...file],
  );
  await page.getByRole('heading', { level: 1 }).dispatchEvent('drop', { dataTransfer });
  await page.getByText('Imported “=1+1”').waitFor();
  await page.getByRole('heading', { name: 'Runs / =1+1' }).waitFor();
  await button(page, 'Compare').click();
  await page.getByRole('dialog').getByRole('checkbox').check();
  await button(page.getByRole('dialog'), 'Compare').click();
  await page.waitForURL(new RegExp(`#/compare/${first}/${second}$`));
});
