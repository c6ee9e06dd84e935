// The tasks of a simulation study.
import type { StudyDesign } from '../engine/study/design.ts';
import { planStudy } from '../engine/study/plan.ts';
import { replicate } from '../engine/study/replicate.ts';
import type { TimedOutcome } from '../engine/study/summary.ts';
import { threadMilliseconds } from './slice-timer.ts';

export const tasks = {
  plan: planStudy,

  fit({
    design,
    replication,
    method,
  }: {
    design: StudyDesign;
    replication: number;
    method: number;
  }): TimedOutcome {
    const before = threadMilliseconds();
    const outcome = replicate(design, replication, method);
    return { ...outcome, cpuSeconds: (threadMilliseconds() - before) / 1000 };
  },
};
