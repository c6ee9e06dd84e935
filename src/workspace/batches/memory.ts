// V8 enlarges the heap of a thread that stays busy, and does not count the shared memory in which a fit's paths
// arrive. Left to itself it doubles a batch's memory within 500 series, though nothing is kept.
import { collector } from '../../workers/garbage.ts';

/** A collection takes about a fiftieth of this. */
const PAUSE_MILLISECONDS = 1000;

let collectedAt = performance.now();

/** Call it between runs. Now and then it frees what they left in this thread, and shrinks its heap. */
export function reclaimMemory(): void {
  if (performance.now() - collectedAt < PAUSE_MILLISECONDS) return;
  collector()({ type: 'major', execution: 'sync', flavor: 'last-resort' });
  collectedAt = performance.now();
}
