import { useSyncExternalStore } from 'react';

/** What a screen is given: the parts of the address after its own name. */
export interface ScreenProps {
  path: string[];
}

export function hrefTo(...path: string[]): string {
  return `#/${path.map(encodeURIComponent).join('/')}`;
}

export function navigate(...path: string[]): void {
  location.hash = hrefTo(...path);
}

function subscribe(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

function decodePart(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

export function usePath(): string[] {
  const hash = useSyncExternalStore(subscribe, () => location.hash);
  return hash.split('/').slice(1).filter(Boolean).map(decodePart);
}
