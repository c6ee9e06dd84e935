import { expect, test } from 'vitest';
import { bookCsv } from '../support/book.js';
import {
  button,
  cellsOf,
  expectSoundScreen,
  field,
  goTo,
  importFiles,
  link,
  savedFrom,
  workstations,
} from '../support/browser.js';

const openWorkstation = workstations();

test('a batch is started, sorted, saved, followed to a run, compared, deleted and restored', async () => {
  const { page } = await openWorkstation();
  const seriesShown = async () => (await cellsOf(page, 'Series')).map(([series]) => series);
  await importFiles(page, { 'book.csv': bookCsv({ series: 1, odd: true }) });
  await link(page, 'Batches').click();
  await button(page, 'Backtest each series').click();
  await field(page, 'Model').selectOption('ewma');
  await page.getByText('ewma', { exact: true }).first().waitFor();
  await button(page, 'Start 4 backtests').click();
  await page.getByText(/of 4 series needs? a look/).waitFor();
  expect((await cellsOf(page, 'Series'))[0].slice(0, 2)).toEqual([
    'Flat',
    expect.stringMatching(/^Failed\s+"Flat" is constant/),
  ]);
  await expectSoundScreen(page);

  await button(page, 'Series').click();
  await expect.poll(seriesShown, { timeout: 30_000 }).toEqual(['Delisted', 'Flat', 'S1', 'Wild']);
  expect(String(await savedFrom(page, 'Export', /CSV/))).toMatch(/^series,run,.*\nDelisted,r\w+,done,/);
  await link(page, 'S1').click();
  await page.getByText(/book · S1 ·/).waitFor();
  const [ofBatch, address] = [page.url().split('/').at(-1), page.url()];

  // A picker lists a batch's runs only when asked.
  await button(page, 'Change and rerun').click();
  await field(page, 'Test from').fill('2020-08-15');
  await page.getByText('--test-from 2020-08-15').waitFor();
  await button(page, 'Start backtest').click();
  await page.getByText('tested from 2020-08-15').waitFor();
  await goTo(page, 'Compare');
  expect(await cellsOf(page, 'Runs to compare')).toHaveLength(1);
  await page.getByRole('checkbox').check();
  await field(page, 'From').selectOption({ index: 1 });
  await page.getByRole('checkbox', { name: ofBatch }).check();
  expect(await cellsOf(page, 'Runs to compare')).toHaveLength(4);
  await button(page, 'Compare').click();

  await button(page, 'Score on the common period').click();
  await link(page, 'Report').click();
  expect(await field(page, 'Common period only').isChecked()).toBe(true);
  expect(await page.getByRole('group', { name: 'Runs', exact: true }).getByRole('checkbox').count()).toBe(2);
  await page.goBack();
  await button(page, 'Show their own periods').waitFor();

  // A run knows its batch, however it is reached.
  await page.evaluate(() => globalThis.sessionStorage.clear());
  await page.goto(address);
  await link(page, 'Batch').click();
  await page.getByRole('button', { name: /^Delete batch/ }).click();
  await page.getByText('No batches yet').waitFor();
  await button(page, 'Undo').click();
  expect((await cellsOf(page, 'Batches'))[0].slice(1, 5)).toEqual(['book', '4', '1', 'Done']);
});
