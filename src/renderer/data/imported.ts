import type { ImportResult } from '../../workspace/views.ts';
import { navigate } from '../frame/route.ts';

let latest: ImportResult | undefined;

/** Opens a dataset that was just made. Its page then says what happened. */
export function openImported(result: ImportResult): void {
  latest = result;
  navigate('data', result.dataset.id);
}

export function recentImport(dataset: string): ImportResult | undefined {
  return latest?.dataset.id === dataset ? latest : undefined;
}
