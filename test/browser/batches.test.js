import { afterAll, beforeAll, expect, test } from 'vitest';
import { bookCsv } from '../support/book.js';
import {
  button,
  cellsOf,
  chooseFiles,
  expectSoundScreen,
  field,
  launchBrowser,
  link,
  openWorkstation,
  savedFrom,
} from '../support/browser.js';

let browser;
beforeAll(async () => (browser = await launchBrowser()));
afterAll(() => browser?.close());

test('a batch is started, sorted, saved, followed to a run, deleted and restored', async () => {
  const { page } = await openWorkstation(browser);
  const seriesShown = async () => (await cellsOf(page, 'Series')).map(([series]) => series);
  await chooseFiles(page, { 'book.csv': bookCsv({ series: 1, odd: true }) });
  await button(page, 'Import').click();
  await button(page, 'Fit a model').waitFor();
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
  await link(page, 'Batch').click();
  await page.getByRole('button', { name: /^Delete batch/ }).click();
  await page.getByText('No batches yet').waitFor();
  await button(page, 'Undo').click();
  expect((await cellsOf(page, 'Batches'))[0].slice(1, 5)).toEqual(['book', '4', '1', 'Done']);
});
