import { useSyncExternalStore } from 'react';

export type Theme = 'light' | 'dark';

// A cookie, because local storage belongs to the port, which changes at every launch.
const cookie = /(?:^|; )volscope-theme=(light|dark)/;
const yearInSeconds = 365 * 24 * 3600;
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const listeners = new Set<() => void>();
let chosen = cookie.exec(document.cookie)?.[1] as Theme | undefined;

const systemTheme = (): Theme => (systemIsDark.matches ? 'dark' : 'light');
// Chromium drops the change event of a media query that was read first, so drawing must not read it.
const currentTheme = (): Theme => document.documentElement.dataset.theme as Theme;

function applyTheme(): void {
  document.documentElement.dataset.theme = chosen ?? systemTheme();
  for (const listener of listeners) listener();
}

/** Toggling back to the system's theme follows the system again. */
export function toggleTheme(): void {
  const next = currentTheme() === 'dark' ? 'light' : 'dark';
  chosen = next === systemTheme() ? undefined : next;
  document.cookie = `volscope-theme=${next}; path=/; max-age=${chosen ? yearInSeconds : 0}; samesite=strict`;
  applyTheme();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useTheme(): Theme {
  return useSyncExternalStore(subscribe, currentTheme);
}

systemIsDark.addEventListener('change', applyTheme);
applyTheme();
