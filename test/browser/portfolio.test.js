import { expect, test } from 'vitest';
import {
  button,
  cellsOf,
  csvRows,
  expectSoundScreen,
  field,
  goTo,
  importFiles,
  link,
  savedBy,
  savedFrom,
  workstations,
} from '../support/browser.js';
import { panelCsv } from '../support/panel.js';

const openWorkstation = workstations();

const rowsOf = (bytes) => csvRows(bytes).slice(1);

test('goes from several columns through their correlations to today’s weights', async () => {
  const { page } = await openWorkstation();
  await importFiles(page, { 'funds.csv': panelCsv(['A', 'B', 'C', 'D'], 300) });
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

  // Newer datasets that can make no portfolio are passed over.
  await goTo(page, 'Data');
  await importFiles(page, { 'bars.csv': panelCsv(['Open', 'High', 'Low', 'Close'], 300) });
  await goTo(page, 'Data');
  const counts = Array.from({ length: 60 }, (_, row) => `${(row * 7) % 5},${(row * row) % 7}`);
  await importFiles(page, { 'trades.csv': ['trades,quotes', ...counts].join('\n') });
  await goTo(page, 'Portfolio');
  await button(page, 'New portfolio').click();
  expect(await field(page, 'Dataset').locator('option:checked').innerText()).toBe('funds');
  await field(page, 'Rule').selectOption('long-only');
  await field(page, 'Largest weight').fill('0.2');
  await page.getByText('4 assets cannot hold all the wealth').waitFor();
  await field(page, 'Largest weight').fill('0.4');
  await page.getByText('--max-weight 0.4').waitFor();
  await button(page, 'Start backtest').click();
  expect((await cellsOf(page, 'Statistics'))[0][0]).toBe('Final wealth');
  await expectSoundScreen(page);

  await link(page, 'Today’s weights').click();
  const weights = rowsOf(await savedBy(page, 'Export weights')).map(([, weight]) => Number(weight));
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
