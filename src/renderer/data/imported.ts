import { useEffect, useState } from 'react';
import type { ImportResult } from '../../workspace/datasets/types.ts';
import { navigate } from '../frame/route.ts';

let unannounced: ImportResult | undefined;

/** Opens a dataset that was just made. Its page then says what happened. */
export function openImported(result: ImportResult): void {
  unannounced = result;
  navigate('data', result.dataset.id);
}

/** The import that led to this dataset's page. A later visit gets none. */
export function useRecentImport(dataset: string): ImportResult | undefined {
  const [imported] = useState(unannounced);
  useEffect(() => {
    unannounced = undefined;
  }, []);
  return imported?.dataset.id === dataset ? imported : undefined;
}
