// What only some models and methods show.
import { expect, test } from 'vitest';
import {
  button,
  cellsOf,
  expectSoundScreen,
  field,
  importFiles,
  link,
  workstations,
} from '../support/browser.js';
import { measuresCsv } from '../support/measures.js';
import { sampleCsv, truths } from '../support/state-space-samples.js';

const openWorkstation = workstations();

test('chooses measures and regressors in the form, and shows what they give', async () => {
  const { page } = await openWorkstation();
  await importFiles(page, { 'acme.csv': measuresCsv(250) });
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
  await field(page, 'Warm-up').fill('300');
  await field(page, 'Draws per chain').fill('500');
  await button(page, 'Start fit').click();
  const [[regressor, logFactor]] = await cellsOf(page, 'Evidence for each regressor (Savage-Dickey)');
  expect(regressor).toBe('vix');
  expect(Number(logFactor)).toBeGreaterThan(5);
  await page.getByText('slope[rv]').first().waitFor();
});

test('particle learning charts the odds and the parameters over time, and forecasts', async () => {
  const { page } = await openWorkstation();
  await importFiles(page, { 'acme.csv': measuresCsv(80) });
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

test('fits a beta over time, and offers no measure of risk though the data are returns', async () => {
  const { page } = await openWorkstation();
  await importFiles(page, { 'pair.csv': sampleCsv(truths.beta, 80) });
  await button(page, 'Fit a model').click();
  await field(page, 'Model').selectOption('tvp-regression');
  await field(page, 'First column').selectOption('X');
  await page.getByText('--columns X,Y').waitFor();
  await field(page, 'First column').selectOption('Y');
  await page.getByText('--columns Y,X').waitFor();
  await button(page, 'Start fit').click();
  await page.getByText('Beta of Y on X').first().waitFor();
  await link(page, 'Forecast').click();
  const rows = await cellsOf(page, 'Beta of Y on X by period ahead, with its quantiles');
  await page.getByRole('status').getByText('only the coefficients are forecast').waitFor();
  expect(rows[19][1]).toBe(rows[0][1]);
  expect(Number(rows[19][2])).toBeGreaterThan(Number(rows[0][2]));
  expect(await page.locator('main').innerText()).not.toMatch(/VaR|Backtest|Annualised|olatility/);
  await expectSoundScreen(page);
});
