// The way back from a run to the batch whose table opened it.
const keyOf = (run: string): string => `batch of ${run}`;

export const rememberBatch = (run: string, batch: string): void => sessionStorage.setItem(keyOf(run), batch);

export const batchOpenedFrom = (run: string): string | null => sessionStorage.getItem(keyOf(run));
