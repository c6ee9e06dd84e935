import { existsSync, statfsSync } from 'node:fs';
import { totalmem } from 'node:os';
import { dirname } from 'node:path';
import type { Footprint } from '../../../engine/cost/footprint.ts';

/** The rest is for the system and the program itself. What is free just now would refuse a run one minute and not the next. */
const USABLE_SHARE = 0.9;

function freeDisk(file: string): number {
  let folder = dirname(file);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  try {
    const { bavail, bsize, blocks } = statfsSync(folder);
    // Some network drives report nothing at all.
    return blocks > 0 ? bavail * bsize : Infinity;
  } catch {
    return Infinity;
  }
}

/** What this machine, or its container, can give a run that is stored in this file. */
export function roomFor(file: string): Footprint {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return { memory: USABLE_SHARE * memory, disk: freeDisk(file) };
}
