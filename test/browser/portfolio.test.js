import { readFileSync } from 'node:fs';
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
  savedFrom,
} from '../support/browser.js';
import { panelCsv } from '../support/panel.js';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

const rowsOf = (bytes) =>
  String(bytes)
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.trim().split(','));

test('goes from several columns through their correlations to today’s weights', async () => {
  const { page } = await openWorkstation(browser);
  await chooseFiles(page, { 'funds.csv': panelCsv(['A', 'B', 'C', 'D'], 300) });
  await button(page, 'Import').click();
  await button(page, 'Fit a model').click();
  await field(page, 'Model').selectOption('dcc');
  await page.getByText('4 of 4 selected').waitFor();
  await button(page, 'Start fit').click();

  await link(page, 'Correlations').click();
  const exported = rowsOf(await savedFrom(page, 'Export', 'Correlations (CSV)'));
  async function expectHeatMapOn(date) {
    const matrix = rowsOf(await savedFrom(page, `Save chart: Correlations on ${date}`, 'Save as CSV'));
    const [, , , expected] = exported.find((row) => row.slice(0, 3).join() === `${date},B,D`);
    expect([matrix[1][4], matrix[3][2]]).toEqual([expected, expected]);
    return Number(expected);
  }
  const late = await expectHeatMapOn('2020-10-26');
  await page.getByRole('slider', { name: 'Date' }).fill('100');
  expect(await expectHeatMapOn('2020-04-11')).toBeLessThan(late);
  await expectSoundScreen(page);

  await link(page, 'Portfolio').click();
  await button(page, 'New portfolio').click();
  await field(page, 'Rule').selectOption('long-only');
  await field(page, 'Largest weight').fill('0.2');
  await page.getByText('4 assets cannot hold all the wealth').waitFor();
  await field(page, 'Largest weight').fill('0.4');
  await page.getByText('--max-weight 0.4').waitFor();
  await button(page, 'Start backtest').click();
  expect((await cellsOf(page, 'Statistics'))[0][0]).toBe('Final wealth');
  await expectSoundScreen(page);

  await link(page, 'Today’s weights').click();
  const download = page.waitForEvent('download');
  await button(page, 'Export weights').click();
  const weights = rowsOf(readFileSync(await (await download).path())).map(([, weight]) => Number(weight));
  expect(weights.reduce((sum, weight) => sum + weight)).toBeCloseTo(1, 9);
  expect(Math.max(...weights)).toBeLessThan(0.4 + 1e-9);
  const shown = (await cellsOf(page, 'Today’s weights')).map(([, weight]) => weight);
  expect(shown).toEqual(weights.map((weight) => `${Math.abs(100 * weight).toFixed(2)}%`));

  await link(page, 'VaR and ES').click();
  expect(await cellsOf(page, 'VaR and ES')).toHaveLength(2);
  await link(page, 'Portfolio: Long-only minimum variance, at most 40% each').click();
  await link(page, 'Holdings').click();
  await page.getByRole('img', { name: 'Risk contributions' }).waitFor();
});
