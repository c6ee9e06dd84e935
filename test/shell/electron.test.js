import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { electronEnvironment, findElectron, hasDisplay } from '../../scripts/support/desktop.js';
import { root } from '../../scripts/support/project.js';

test('the desktop app fits the sample in a confined window, and takes its server with it', async ({
  skip,
}) => {
  skip(!findElectron(), 'Electron\'s binary is not installed: "npx install-electron" downloads it');
  skip(!hasDisplay, 'There is no display');
  skip(process.getuid?.() === 0, "Chromium's sandbox does not run as root");

  const folder = mkdtempSync(join(tmpdir(), 'volscope-shell-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const app = await _electron.launch({
    executablePath: findElectron(),
    chromiumSandbox: true,
    args: [root, `--user-data-dir=${join(folder, 'profile')}`],
    env: { ...electronEnvironment(), VOLSCOPE_WORKSPACE: join(folder, 'workspace.sqlite') },
  });
  let url;
  try {
    const page = await app.firstWindow();
    await page.getByRole('button', { name: 'Use the sample' }).click();
    await page.getByRole('button', { name: 'Start fit' }).click();
    await page.getByText('Converged').first().waitFor({ timeout: 120_000 });
    url = page.url();

    expect(await page.evaluate('typeof require + typeof process')).toBe('undefinedundefined');
    expect(await page.evaluate('window.open(location.href) === null')).toBe(true);
    expect(await page.evaluate('Notification.requestPermission()')).toBe('denied');
  } finally {
    await app.close();
  }
  await expect(fetch(url)).rejects.toThrow();
});
