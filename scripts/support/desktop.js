import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.js';

export const electronPackage = join(root, 'node_modules', 'electron');

export const hasDisplay =
  process.platform === 'win32' ||
  process.platform === 'darwin' ||
  Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Electron's binary, if it is there. Importing the package to ask would start a download. */
export function findElectron() {
  const note = join(electronPackage, 'path.txt');
  const binary = existsSync(note) && join(electronPackage, 'dist', readFileSync(note, 'utf8'));
  return binary && existsSync(binary) ? binary : undefined;
}

/** Editors that are built on Electron leave a setting behind that would turn ours into a plain Node. */
export function electronEnvironment() {
  const environment = { ...process.env };
  delete environment.ELECTRON_RUN_AS_NODE;
  return environment;
}

export function openInBrowser(url) {
  const opener = { darwin: 'open', win32: 'explorer.exe' }[process.platform] ?? 'xdg-open';
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be opened from here.'))
    .unref();
}
