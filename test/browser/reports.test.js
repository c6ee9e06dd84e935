import { expect, test } from 'vitest';
import { htmlRows, isShownAs, readPdf, readXlsx, squeezed } from '../reports/read.js';
import {
  button,
  cellsOf,
  expectSoundScreen,
  field,
  importFiles,
  link,
  savedBy,
  workstations,
} from '../support/browser.js';
import { pricesCsv } from './prices.js';

const openWorkstation = workstations();

const COLUMN = '<img src=x>';
const TITLE = "=1+1 Société Σ'; --";

/** Starts the fit that the form holds, and gives its run once it is done. */
async function finishFit(page) {
  await button(page, 'Start fit').click();
  await link(page, 'Model and data').waitFor();
  return page.url().split('/').at(-1);
}

test('fits three models, compares them, and saves reports whose figures are those on screen', async () => {
  const { page } = await openWorkstation();
  await importFiles(page, { 'acme.csv': pricesCsv(150, COLUMN) });
  await button(page, 'Fit a model').click();
  await page.getByText('Method and seed').click();
  await field(page, 'Method').selectOption('grid');
  const runs = [await finishFit(page)];
  for (const model of ['garch', 'ewma']) {
    await button(page, 'Change and refit').click();
    await field(page, 'Model').selectOption(model);
    runs.push(await finishFit(page));
  }

  await link(page, 'Compare').click();
  for (const run of runs) await page.getByRole('checkbox', { name: run }).check();
  await button(page, 'Compare').click();
  const shown = [
    ...(await cellsOf(page, 'Likelihood and information criteria')),
    ...(await cellsOf(page, 'Estimates')),
    ...(await cellsOf(page, 'The runs compared')),
  ];
  expect(shown.flat().filter((text) => /^−[\d,]+\.\d+$/.test(text)).length).toBeGreaterThanOrEqual(3);
  expect(shown.flat()).toContain(`acme: ${COLUMN}`);

  await link(page, 'Report').click();
  const preview = page.getByRole('region', { name: 'Preview' });
  await preview.getByRole('img', { name: `Volatility of ${COLUMN}` }).waitFor();
  await field(page, 'Title').fill(TITLE);
  await field(page, 'Diagnostics').uncheck();
  await preview.getByRole('heading', { name: TITLE }).waitFor();
  await preview.getByText('Left out: diagnostics.').waitFor();
  expect(await preview.locator('img').count()).toBe(0);
  // The report's own style applies, though the policy forbids style elements.
  expect(await preview.locator('h1').evaluate((title) => globalThis.getComputedStyle(title).fontSize)).toBe(
    '26px',
  );
  await expectSoundScreen(page);

  const html = String(await savedBy(page, 'Save HTML'));
  const pdf = squeezed((await readPdf(await savedBy(page, 'Save PDF'))).text);
  const { sheets, hasFormula } = readXlsx(await savedBy(page, 'Save XLSX'));
  const sheetRows = [...sheets.Summary, ...sheets.Results];
  for (const row of shown) {
    expect(htmlRows(html)).toContainEqual(row);
    expect(pdf).toContain(squeezed(row.join('')));
    const isThisRow = (values) =>
      row.every((text, column) => isShownAs(values[column], text.replace(/ fixed$/, '')));
    expect(sheetRows.some(isThisRow), row.join(' | ')).toBe(true);
  }
  expect(pdf.startsWith(squeezed(TITLE))).toBe(true);
  expect([sheets.Summary[0], hasFormula, sheets.Diagnostics]).toEqual([[TITLE], false, undefined]);

  for (const run of runs.slice(1)) await page.getByRole('checkbox', { name: run }).uncheck();
  const reported = await cellsOf(preview, 'Latest estimates');
  expect(reported[0][0]).toBe(COLUMN);
  const estimates = (await cellsOf(preview, 'Parameters')).slice(0, 3);
  await page.evaluate((run) => (globalThis.location.hash = `#/runs/${run}`), runs[0]);
  await link(page, 'Model and data').waitFor();
  expect((await cellsOf(page, 'Parameters')).map((row) => row.slice(1))).toEqual(
    estimates.map((row) => row.slice(1)),
  );
});
