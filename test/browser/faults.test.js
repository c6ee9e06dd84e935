import { expect, test } from 'vitest';
import { button, expectSoundScreen, field, importFiles, workstations } from '../support/browser.js';
import { pricesCsv } from './prices.js';

const openWorkstation = workstations();

test('a refusal names a field by its label, and marks and unfolds it until it is mended', async () => {
  const { page } = await openWorkstation();
  const marked = page.locator('[aria-invalid="true"]');
  await importFiles(page, { 'acme.csv': pricesCsv(200) });
  await button(page, 'Fit a model').click();
  await page.getByText('Method and seed').click();
  await field(page, 'Method').selectOption('qml');
  await page.getByText('Method and seed').click();
  expect(await field(page, 'Method').isVisible()).toBe(false);

  await field(page, 'Errors').selectOption('ged');
  await page.getByText('Use “Method: Grid filter').waitFor();
  await field(page, 'Method').waitFor({ state: 'visible' });
  expect(await field(page, 'Method').getAttribute('aria-invalid')).toBe('true');
  expect(await marked.count()).toBe(1);
  await expectSoundScreen(page);

  await field(page, 'Method').selectOption('grid');
  await expect.poll(() => marked.count()).toBe(0);
});
