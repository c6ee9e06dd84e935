import { expect, test } from 'vitest';
import { garchReturns } from '../risk/support.js';
import { columnsCsv, simulateBars } from '../support/bars.js';
import {
  button,
  cellsOf,
  chart,
  csvRows,
  expectSoundScreen,
  field,
  figure,
  goTo,
  importFiles,
  link,
  savedFrom,
  workstations,
} from '../support/browser.js';
import { pricesCsv } from './prices.js';

const openWorkstation = workstations();

test('diagnoses a backtest, and its cure leads to a comparison of the two', async () => {
  const { page } = await openWorkstation();
  const returns = garchReturns(1500, { options: { errors: 'skew-t' }, fixed: { nu: 8, skew: -0.6 } });
  await importFiles(page, { 'skewed.csv': ['return', ...returns].join('\n') });
  await button(page, 'Fit a model').click();
  await field(page, 'Model').selectOption('garch');
  await button(page, 'Start fit').click();
  await link(page, 'Forecast').click();
  await button(page, 'Backtest this model').click();
  await field(page, 'Test from').fill('501');
  await field(page, 'Refit every').fill('1000');
  await page.getByText('--refit-every 1000').waitFor();
  await button(page, 'Start backtest').click();
  await link(page, 'Years').click();
  await page.getByRole('region', { name: 'Diagnosis' }).getByText('lacks skew towards falls').waitFor();
  expect(await cellsOf(page, 'Breaches by block')).toHaveLength(4);
  await button(page, 'Try skewed t errors').waitFor();
  await expectSoundScreen(page);

  await button(page, 'Try skewed t errors').click();
  await page.getByText('By log score, GARCH, skewed t errors did best').waitFor();
});

test('goes from a fit through its residuals and forecast to a backtest on the Risk screen', async () => {
  const { page } = await openWorkstation();
  await importFiles(page, { 'acme.csv': pricesCsv(450) });
  await button(page, 'Fit a model').click();
  await page.getByText('Method and seed').click();
  await field(page, 'Method').selectOption('grid');
  await button(page, 'Start fit').click();

  await link(page, 'Residuals').click();
  expect(await link(page, 'Chains').count()).toBe(0);
  expect(await cellsOf(page, 'Checks')).toHaveLength(4);
  await chart(page, 'QQ plot').waitFor();
  await expectSoundScreen(page);

  await link(page, 'Forecast').click();
  await page.getByText('Parameter uncertainty is not included').waitFor();
  await field(page, 'Horizon').fill('1');
  await button(page, 'Forecast').click();
  await page.getByText('Risk in the next period').waitFor();
  const [[, forecastVar]] = await cellsOf(page, 'VaR and ES');
  await expectSoundScreen(page);

  await button(page, 'Backtest this model').click();
  await field(page, 'Test from').fill('2030');
  await page.getByText('leaves nothing to test').waitFor();
  // 100 returns, so that the last of the three fits sees all the data, as the single fit did.
  await field(page, 'Test from').fill('2020-12-16');
  await field(page, 'Refit every').fill('50');
  await page.getByText('--refit-every 50').waitFor();
  await button(page, 'Start backtest').click();

  await page.getByText('As of 2021-03-25').waitFor();
  await field(page, 'Position').fill('2,500,000');
  const [[, quantile, , money]] = await cellsOf(page, 'VaR and ES');
  expect(quantile).toBe(forecastVar);
  expect(figure(money) / (2_500_000 * Math.expm1(figure(quantile) / 100))).toBeCloseTo(1, 3);
  await expectSoundScreen(page);

  await button(page, '5%').click();
  await link(page, 'Tests').click();
  expect((await cellsOf(page, 'VaR and ES at 5%'))[0][0]).toBe('Kupiec');
  await link(page, 'Breaches').click();
  const rows = csvRows(await savedFrom(page, 'Export', 'Forecasts (CSV)')).slice(1);
  const below = rows.filter((row) => Number(row[2]) < Number(row[9])).map((row) => row[1]);
  expect((await cellsOf(page, 'Breaches of the 5% VaR')).map(([date]) => date)).toEqual(below.toReversed());
  await link(page, 'Refits').click();
  expect(await cellsOf(page, 'Refits')).toHaveLength(3);

  await goTo(page, 'Risk');
  expect(await cellsOf(page, 'Backtests')).toHaveLength(1);
  await link(page, 'Runs').click();
  expect(await cellsOf(page, 'Runs')).toHaveLength(2);
});

test('a new backtest is by auto, and can be changed to a calibrated pool on the short side', async () => {
  const { page } = await openWorkstation();
  await importFiles(page, { 'yahoo.csv': columnsCsv(simulateBars(150)) });
  await button(page, 'Backtest VaR').click();
  expect(await field(page, 'Model').inputValue()).toBe('auto');
  await page.getByText('--refit-every 250').waitFor();
  await button(page, 'Start backtest').click();
  await page.getByText('Risk in the next period').waitFor();
  const members = await cellsOf(page, 'Members of the pool');
  expect(members[1].slice(0, 4)).toEqual([
    'Member 2',
    expect.stringMatching(/two factors, skewed t errors.*range, phi2 fixed at/),
    'Quick filter',
    'm2.*',
  ]);
  expect(members.reduce((sum, row) => sum + figure(row[4]), 0)).toBeCloseTo(100, 0);
  await link(page, 'Refits').click();
  await page.getByText('newest first').waitFor();
  expect(await cellsOf(page, 'Members of the pool')).toEqual(members);

  await button(page, 'Change and rerun').click();
  await field(page, 'Model').selectOption('pool');
  const second = page.getByRole('group', { name: 'Member 2' });
  await field(second, 'Weight').fill('3');
  await field(page, 'Calibrate').selectOption('empirical');
  await field(page, 'Side').selectOption('short');
  await page.getByText('Pool (25% GARCH; 75% EWMA), empirical calibration, short side').waitFor();
  await expectSoundScreen(page);
  await button(page, 'Start backtest').click();

  await page.getByText('short side: minus the percent log return').waitFor();
  await field(page, 'Position').fill('1,000,000');
  const [[, quantile, , money]] = await cellsOf(page, 'VaR and ES');
  expect(figure(money) / (-1_000_000 * Math.expm1(-figure(quantile) / 100))).toBeCloseTo(1, 2);

  // A set starts with auto too, and says only what holds for all its models.
  await goTo(page, 'Risk');
  await button(page, 'Several models').click();
  await page.getByText('--models auto,garch+t+leverage,ewma,historical').waitFor();
  expect(await page.locator('.sticky').innerText()).toMatch(/read as prices/);
  expect(await page.locator('.sticky').innerText()).not.toMatch(/calibrated|Range from/);
});
