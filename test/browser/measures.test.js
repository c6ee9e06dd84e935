import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  button,
  cellsOf,
  chooseFiles,
  expectSoundScreen,
  field,
  launchBrowser,
  openWorkstation,
} from '../support/browser.js';
import { measuresCsv } from '../support/measures.js';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

test('chooses measures and regressors in the form, and shows what they give', async () => {
  const { page } = await openWorkstation(browser);
  await chooseFiles(page, { 'acme.csv': measuresCsv(250) });
  await button(page, 'Import').click();
  await button(page, 'Fit a model').click();
  expect(await field(page, 'Annual percent').count()).toBe(0);
  await field(page, 'Measures').selectOption('broken');
  await page.getByText(/"broken" on 2020-01-06 is 0/).waitFor();
  await field(page, 'Annual percent').selectOption('broken');
  await button(page, 'Remove broken from Measures').click();
  await field(page, 'Measures').selectOption('rv');
  await field(page, 'Regressors (exog)').selectOption('vix');
  await field(page, 'Annual percent').selectOption('vix');
  await page.getByText('--measures rv --exog vix --annual-percent vix').waitFor();
  await page.getByText('"rv" is missing in 1 period').waitFor();
  await expectSoundScreen(page);

  await page.getByText('Method and seed').click();
  await field(page, 'Chains').fill('2');
  await field(page, 'Draws per chain').fill('2000');
  await button(page, 'Start fit').click();
  const [[regressor, logFactor]] = await cellsOf(page, 'Evidence for each regressor (Savage-Dickey)');
  expect(regressor).toBe('vix');
  expect(Number(logFactor)).toBeGreaterThan(5);
  await page.getByText('slope[rv]').first().waitFor();
});
