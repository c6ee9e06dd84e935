// Where there are screens, workers take only the processor time that those leave.
import { constants, getPriority, setPriority } from 'node:os';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const KEY = 'volscope.hasScreens';

/** Holds for the workers that start from now on. */
export function putScreensFirst(): void {
  setEnvironmentData(KEY, true);
}

/** Call it in a new worker. Linux lowers this thread alone, and other systems the server's process. */
export function giveWayToScreens(): void {
  const lower = constants.priority.PRIORITY_BELOW_NORMAL;
  try {
    if (getEnvironmentData(KEY) && getPriority() < lower) setPriority(lower);
  } catch {
    // A system that forbids it only has slower screens.
  }
}
