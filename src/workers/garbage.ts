// V8 lets each thread gather 64 MB and more of dead arrays before it looks for them, and every slice of a chain
// leaves some. With a thread for each core, they would outweigh all that a long fit really needs.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const TOLERATED_BYTES = 24 * 2 ** 20;

type Collect = (options?: object) => void;

let collect: Collect | undefined;
let minBytes = Infinity;

/** This thread's garbage collector, which V8 hides until it is asked. */
export function collector(): Collect {
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as Collect;
  }
  return collect;
}

/** Call it between tasks. It collects, in a few milliseconds, once this thread's arrays have grown enough. */
export function limitGarbage(): void {
  const bytes = getHeapStatistics().external_memory;
  minBytes = Math.min(minBytes, bytes);
  if (bytes - minBytes < TOLERATED_BYTES) return;
  collector()();
  minBytes = getHeapStatistics().external_memory;
}
