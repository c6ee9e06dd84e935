import { describe, expect, test } from 'vitest';
import { withLabels } from '../../src/data/option-labels.ts';
import { decode, encode } from '../../src/engine/wire.ts';
import {
  button,
  cellsOf,
  chart,
  chooseFiles,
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
import { pricesCsv, truth } from './prices.js';

const openWorkstation = workstations();

describe('fitting', () => {
  test('goes from an empty workspace to a dashboard, which is still there after a restart', async () => {
    // Far west of Greenwich, a date read as local time would fall on the day before.
    const { page, restart } = await openWorkstation({
      timezoneId: 'Pacific/Honolulu',
      locale: 'de-DE',
    });
    await button(page, 'Use the sample').waitFor();
    await expectSoundScreen(page);

    await chooseFiles(page, { 'acme.csv': pricesCsv(600) });
    expect((await cellsOf(page, 'Oldest rows'))[0][0]).toBe('2020-01-01');
    await expectSoundScreen(page);
    await button(page, 'Import').click();
    await button(page, 'Fit a model').click();
    await page.getByText('2020-01-02 to 2021-08-22').waitFor();
    await page.getByText('Priors and fixed parameters').click();
    await expectSoundScreen(page);
    await button(page, 'Start fit').click();

    await page.getByText('Converged').waitFor();
    const parameters = await cellsOf(page, 'Parameters');
    expect(parameters.map((row) => row.length)).toEqual([11, 11, 11]);
    Object.values(truth).forEach((value, row) => {
      const [mean, sd] = parameters[row].slice(1).map(figure);
      expect(Math.abs(mean - value)).toBeLessThan(4 * sd);
    });
    await expectSoundScreen(page);
    await button(page, 'R-hat').hover();
    await page.getByRole('tooltip', { name: /below 1\.01/ }).waitFor();
    await page.mouse.move(0, 0);
    await button(page, 'Bulk ESS').focus();
    await page.keyboard.press('Tab');
    await page.getByRole('tooltip', { name: /95% quantiles/ }).waitFor();
    await page.keyboard.press('Escape');

    const exported = csvRows(await savedFrom(page, 'Export', 'Smoothed volatility'));
    const saveVolatility = (format) => savedFrom(page, 'Save chart: Volatility of Close', format);
    const annualised = csvRows(await saveVolatility('CSV'));
    await button(page, 'Per period').click();
    const perPeriod = csvRows(await saveVolatility('CSV'));
    expect(perPeriod).toHaveLength(600);
    expect(perPeriod[1][0]).toBe('2020-01-02');
    expect(Number(perPeriod[1][3])).toBeCloseTo(Number(exported[1][2]), 5);
    expect(annualised[1][3] / perPeriod[1][3]).toBeCloseTo(Math.sqrt(365), 8);
    expect(String(await saveVolatility('SVG'))).toContain('Smoothed and filtered · per period · percent');
    const png = await saveVolatility('PNG');
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 1920]);

    for (const [tab, title] of [
      ['Chains', 'Ranks of sigma'],
      ['Posterior', 'sigma against phi'],
    ]) {
      await link(page, tab).click();
      await chart(page, title).locator('canvas').waitFor();
      await expectSoundScreen(page);
    }
    await link(page, 'Model and data').click();
    expect(await page.locator('pre').innerText()).toMatch(/^volscope fit /);
    await expectSoundScreen(page);

    await button(page, 'Dark theme').click();
    await restart();
    await button(page, 'Light theme').click();
    await link(page, 'Runs').click();
    expect((await cellsOf(page, 'Runs')).map((row) => row[2])).toEqual(['Converged']);
    await expectSoundScreen(page);
    await link(page, 'SV').click();
    expect(await cellsOf(page, 'Parameters')).toEqual(parameters);
  });

  test('fits the sample in two clicks, with live traces, cancel, resume and delete', async () => {
    const { page } = await openWorkstation();
    await button(page, 'Use the sample').click();
    await button(page, 'Start fit').click();
    await page.getByRole('progressbar').or(page.getByText('Converged')).waitFor();
    await page.getByText('2000-01-04 to 2020-04-17 · 5,104 periods').waitFor();
    await button(page, 'Change and refit').click();

    // Too long to finish, so that there is always something to cancel.
    await page.getByText('Method and seed').click();
    await field(page, 'Draws per chain').fill('1000000');
    await button(page, 'Start fit').click();
    await chart(page, 'Trace of phi').waitFor();
    await button(page, 'Cancel').click();
    await page.getByText('Cancelled').waitFor();
    await button(page, 'Resume').click();
    await page.getByRole('progressbar').waitFor();
    await page.getByRole('button', { name: /^Delete run/ }).click();
    await expect.poll(async () => (await cellsOf(page, 'Runs')).length, { timeout: 30_000 }).toBe(1);

    // The sample is one asset, and only models of returns have a VaR.
    await goTo(page, 'Portfolio');
    await button(page, 'New portfolio').click();
    await page.getByText('These columns are not separate assets').waitFor();
    expect(await field(page, 'Model').innerText()).not.toContain('Poisson');
    expect(await field(page, 'First column').count()).toBe(0);
  });

  test('refuses bad choices in place, and acts on a poor verdict', async () => {
    const { page } = await openWorkstation();
    await importFiles(page, { 'acme.csv': pricesCsv(200) });
    await button(page, 'Fit a model').click();
    await field(page, 'From').fill('2020-07-10');
    await page
      .getByRole('alert')
      .getByText(/at least 20/)
      .waitFor();
    expect(await button(page, 'Start fit').isDisabled()).toBe(true);
    await field(page, 'From').fill('');

    await page.getByText('Priors and fixed parameters').click();
    const phi = page.getByRole('group', { name: 'phi' });
    await field(phi, 'a').fill('-1');
    await phi.getByText('both shapes must be above zero').waitFor();
    await field(phi, 'Treatment').selectOption('Fixed value');
    await field(phi, 'Value').fill('0.9');

    // A prior for a parameter that the options then remove must not be sent.
    await field(page, 'Leverage').check();
    await field(page.getByRole('group', { name: 'rho' }), 'a').fill('7');
    await field(page, 'Leverage').uncheck();

    await page.getByText('Method and seed').click();
    await field(page, 'Draws per chain').fill('2,5');
    await page.getByText('with a dot for decimals').waitFor();
    await field(page, 'Draws per chain').fill('20');
    await button(page, 'Start fit').click();
    await button(page, 'Run longer').click();
    await page.getByText('4 × 2,000 draws').waitFor();
    expect((await cellsOf(page, 'Parameters'))[1][1]).toBe('0.9 (fixed)');
  });

  test('serves a model of several series, and a method without draws', async () => {
    const { page } = await openWorkstation();
    const rewrite = (operation, change) =>
      page.route(`**/api/${operation}`, async (route) => {
        const response = await route.fetch();
        await route.fulfill({
          response,
          body: Buffer.from(encode(withLabels(change(decode(await response.body()))))),
        });
      });
    await rewrite('models', (models) => models.map((model) => ({ ...model, series: { min: 1, max: 9 } })));
    await rewrite('run', ({ result, ...detail }) => ({
      ...detail,
      result: result && {
        ...result,
        draws: undefined,
        logLikelihood: -1234.5,
        warnings: [1, 2, 3, 4, 5].map((number) => `Doubt ${number}: try --factors 2.`),
        parameters: [{ name: 'phi', estimate: 0.9, sd: 0.0123 }],
        series: [
          ...result.series,
          { quantity: 'level', subject: 'Factor 1', timing: 'filtered', mean: result.series[0].mean },
        ],
      },
    }));
    await importFiles(page, { 'acme.csv': pricesCsv(60) });
    await button(page, 'Fit a model').click();
    expect(await page.getByRole('checkbox', { name: 'Close' }).isChecked()).toBe(true);
    await button(page, 'Start fit').click();
    await page.getByText('log-likelihood −1,234.50').waitFor();
    expect((await cellsOf(page, 'Parameters'))[0].slice(1)).toEqual(['0.9000', '0.0123']);
    expect(await page.getByRole('navigation', { name: 'Results' }).getByRole('link').allInnerTexts()).toEqual(
      ['Overview', 'Residuals', 'Forecast', 'Model and data'],
    );
    const doubts = page.getByText(/^Doubt \d: try “Factors: 2”/).filter({ visible: true });
    expect(await doubts.count()).toBe(3);
    await page.getByText('2 more warnings').press('Enter');
    expect(await doubts.count()).toBe(5);
    await field(page, 'Series').selectOption('Factor 1');
    await chart(page, 'Level of Factor 1. Filtered').waitFor();
  });
});

describe('data', () => {
  test('an override settles an ambiguous file, and a bad file stores nothing', async () => {
    const { page } = await openWorkstation();
    await chooseFiles(page, { 'letter.csv': 'Dear reader,\nthere are no figures here.\n' });
    await page.getByText('Not read').waitFor();
    expect(await button(page, 'Import').isDisabled()).toBe(true);
    await expectSoundScreen(page);
    await button(page, 'Cancel').click();

    await button(page, 'Paste cells').click();
    await field(page, 'Cells').fill('Date\tClose\n01/02/2021\t10.5\n03/04/2021\t11.25\n05/06/2021\t10.75\n');
    await button(page, 'Preview').click();
    const firstRow = async () => (await cellsOf(page, 'Oldest rows'))[0];
    await page.getByText('Say which with “Date order: Day, month, year” or').waitFor();
    expect(await field(page, 'Date order').getAttribute('aria-invalid')).toBe('true');
    await field(page, 'Date order').selectOption('Day, month, year');
    await expect.poll(firstRow, { timeout: 30_000 }).toEqual(['2021-02-01', '10.50']);
    await field(page, 'Date order').selectOption('Month, day, year');
    await button(page, 'Import').click();
    await page.getByText('Saved as a new dataset').waitFor();
    expect(await firstRow()).toEqual(['2021-01-02', '10.50']);
    await goTo(page, 'Data');
    expect(await cellsOf(page, 'Datasets')).toHaveLength(1);
  });

  test('datasets are joined, versioned, renamed, resampled, deleted and simulated', async () => {
    const { page } = await openWorkstation();
    const toList = () => goTo(page, 'Data');
    const dialog = page.getByRole('dialog');
    await importFiles(
      page,
      { 'a.csv': pricesCsv(70), 'b.csv': pricesCsv(70, 'Close', 2) },
      'Join and import',
    );
    await page.getByText('70 rows · 2 columns').waitFor();
    await button(page, 'Rename').click();
    await field(dialog, 'Name').fill('pair');
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'pair' }).waitFor();

    await toList();
    await importFiles(page, { 'pair.csv': pricesCsv(91) });
    await page.getByText('Saved as a new version').waitFor();
    await expectSoundScreen(page);
    await button(page, 'Resample').click();
    await field(dialog, 'Periods').selectOption('Months');
    await button(dialog, 'Resample').click();
    await page.getByText('3 rows · 1 column').waitFor();
    await button(page, 'Delete dataset').click();
    await button(dialog, 'Delete').click();

    await button(page, 'Simulate').click();
    for (const [name, value] of Object.entries(truth)) await field(page, name).fill(String(value));
    await button(page, 'Simulate a dataset').click();
    await button(page, 'Fit a model').waitFor();
    await toList();
    const rowsAndVersions = async () => (await cellsOf(page, 'Datasets')).map((row) => [row[4], row[6]]);
    await expect.poll(rowsAndVersions, { timeout: 30_000 }).toEqual([
      ['2,500', '1'],
      ['91', '2'],
    ]);
    await expectSoundScreen(page);
  });

  test('charts keep a name like markup as text, and zoom together by mouse, keys and touch', async () => {
    const name = '<img src=x>';
    const { page } = await openWorkstation({ hasTouch: true });
    await importFiles(page, { 'odd.csv': pricesCsv(500, name) });
    const [prices, returns] = [0, 1].map((index) => chart(page, name).nth(index));
    await prices.hover();
    expect(await prices.locator('.chart-tooltip').innerText()).toContain(name);
    expect(await page.locator('main img').count()).toBe(0);
    const svg = String(await savedFrom(page, `Save chart: ${name}`, 'SVG'));
    expect(svg).toContain('&lt;img src=x&gt;');
    expect(svg).not.toContain(name);

    // Zooming one chart moves the other: the middle of the last month is in late April.
    async function dateInMiddle() {
      await prices.hover();
      await returns.hover();
      return returns.evaluate((shown) => shown.querySelector('.chart-tooltip strong')?.textContent);
    }
    const expectMiddle = (date) => expect.poll(dateInMiddle, { timeout: 30_000 }).toMatch(date);
    async function drag(handle, pixels) {
      await handle.hover();
      const { x, y, width, height } = await handle.boundingBox();
      await page.mouse.down();
      await page.mouse.move(x + width / 2 + pixels, y + height / 2, { steps: 3 });
      await page.mouse.up();
    }
    await button(page, '1M').press('Enter');
    await expectMiddle(/^2021-04-2/);
    const plotWidth = (await page.locator('.zoom-bar').boundingBox()).width;
    await drag(prices, plotWidth / 2);
    await expectMiddle(/^2021-04-1/);
    await button(page, 'All').click();
    await expectMiddle(/^2020-0[89]/);
    await drag(page.locator('.zoom-bar span').first(), plotWidth / 2);
    await expectMiddle(/^2021-01/);
    // The same by keyboard: to the start of the axis, and there to the middle two thirds of the stretch.
    for (const key of ['Home', 'ArrowUp']) await page.getByRole('slider').press(key);
    await expectMiddle(/^2020-0[45]/);
    expect(await page.getByRole('slider').getAttribute('aria-valuetext')).toMatch(
      /^2020-02-1\d to 2020-07-2\d$/,
    );
    // Only with Ctrl does the wheel zoom, here all the way out.
    await page.mouse.wheel(0, 9000);
    expect(await button(page, 'All').getAttribute('aria-pressed')).toBe('false');
    await prices.hover();
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, 9000);
    await expectMiddle(/^2020-0[89]/);
    await page.keyboard.up('Control');

    // Fingers that spread to twice their distance leave half of the 499 days.
    const touch = await page.context().newCDPSession(page);
    const box = await prices.boundingBox();
    for (const [type, reach] of [
      ['touchStart', 60],
      ['touchMove', 90],
      ['touchMove', 120],
    ]) {
      const touchPoints = [-reach, reach].map((offset, id) => ({
        id,
        x: box.x + box.width / 2 + offset,
        y: box.y + 60,
      }));
      await touch.send('Input.dispatchTouchEvent', { type, touchPoints });
    }
    async function daysShown() {
      const [from, to] = (await page.getByRole('slider').getAttribute('aria-valuetext')).split(' to ');
      return (Date.parse(to) - Date.parse(from)) / 86_400_000;
    }
    await expect.poll(daysShown, { timeout: 30_000 }).toBeCloseTo(250, -1);
  });
});
