import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  button,
  cellsOf,
  chooseFiles,
  expectSoundScreen,
  field,
  launchBrowser,
  link,
  openWorkstation,
} from '../support/browser.js';
import { measuresCsv } from '../support/measures.js';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

test('charts the odds and the parameters over time, and forecasts', async () => {
  const { page } = await openWorkstation(browser);
  await chooseFiles(page, { 'acme.csv': measuresCsv(80) });
  await button(page, 'Import').click();
  await button(page, 'Fit a model').click();
  await field(page, 'Regressors (exog)').selectOption('rv');
  await page.getByText('Method and seed').click();
  await field(page, 'Method').selectOption('particle-learning');
  await field(page, 'Particles').fill('300');
  await field(page, 'Chains').fill('2');
  await button(page, 'Start fit').click();
  const [[regressor]] = await cellsOf(page, 'Odds for each regressor in the last period, from the particles');
  expect(regressor).toBe('rv');
  await page.getByText(/Particle learning · acme/).waitFor();
  expect(await field(page, 'Series').count()).toBe(0);
  expect(await page.getByText('Geweke p').count()).toBe(0);
  await link(page, 'Learning').click();
  await page
    .getByText(/^Filtered · annualised/)
    .first()
    .waitFor();
  await page.getByText('Log odds of exog[rv]').first().waitFor();
  await page.getByText('Sequential posterior of exog[rv]').first().waitFor();
  await expectSoundScreen(page);
  await link(page, 'Forecast').click();
  await cellsOf(page, 'VaR and ES');
});
