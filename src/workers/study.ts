// The tasks of a simulation study.
import type { StudyDesign } from '../engine/study/design.ts';
import { planStudy } from '../engine/study/plan.ts';
import { replicate } from '../engine/study/replicate.ts';
import type { TimedOutcome } from '../engine/study/summary.ts';
import { threadMilliseconds } from './slice-timer.ts';

type Fit = { design: StudyDesign; replication: number; method: number };

export const tasks = {
  plan: planStudy,

  fit({ design, replication, method }: Fit): TimedOutcome {
    const before = threadMilliseconds();
    const outcome = replicate(design, replication, method);
    return { ...outcome, cpuSeconds: (threadMilliseconds() - before) / 1000 };
  },
};
