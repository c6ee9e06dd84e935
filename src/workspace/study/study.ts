import type { StudyDesign, StudyRequest } from '../../engine/study/design.ts';
import { summariseStudy, type TimedOutcome } from '../../engine/study/summary.ts';
import { studyCommandLine } from '../command-line.ts';
import type { JobContext, ProgressReport } from '../jobs/job.ts';
import type { JobQueue, StartedJob } from '../jobs/queue.ts';
import { newId } from '../store/ids.ts';
import type { Workspace } from '../workspace.ts';
import type { StudyState, StudyView } from './types.ts';

/** A simulation study, as a job that keeps its state in memory. Each fit is one task. */
export class Study {
  readonly id = newId('s');
  readonly design: StudyDesign;
  readonly ended: StartedJob['ended'];
  readonly #queue: JobQueue;
  readonly #request: StudyRequest;
  /** Replication after replication, each with its methods in order. */
  readonly #outcomes: (TimedOutcome | undefined)[];
  #ending?: Pick<StudyState, 'status' | 'error'>;
  #secondsLeft?: number;
  #finished = 0;

  static async start(workspace: Workspace, request: StudyRequest): Promise<Study> {
    const design = await workspace.pool.run('study.plan', request);
    return new Study(workspace.queue, request, design);
  }

  private constructor(queue: JobQueue, request: StudyRequest, design: StudyDesign) {
    this.design = design;
    this.#queue = queue;
    this.#request = request;
    this.#outcomes = Array.from({ length: design.replications * design.methods.length });
    this.ended = queue.start({
      id: this.id,
      work: (context) => this.#fitAll(context),
      publish: ({ progress }) => void (this.#secondsLeft = progress.secondsLeft),
      finish: (ending) => {
        this.#ending = ending.status === 'failed' ? { ...ending, error: ending.error.message } : ending;
      },
    }).ended;
  }

  async #fitAll(context: JobContext): Promise<void> {
    const { design } = this;
    const methods = design.methods.length;
    const waiting = this.#outcomes.keys();
    const work = async (): Promise<void> => {
      for (const fit of waiting) {
        const input = { design, replication: Math.floor(fit / methods), method: fit % methods };
        const outcome = await context.task('study.fit', input);
        context.signal.throwIfAborted();
        this.#outcomes[fit] = outcome;
        this.#finished++;
      }
    };
    context.reportWith(() => this.#report());
    await context.parallel(Array.from({ length: context.workers }, work));
  }

  #report(): ProgressReport {
    const fits = this.#outcomes.length;
    return { stage: `${this.#finished} of ${fits} fits`, fraction: this.#finished / fits };
  }

  cancel(): Promise<void> {
    return this.#queue.cancel(this.id);
  }

  /** By replication, up to the first that is unfinished. Taking later ones too would favour samples that fit fast. */
  outcomes(): TimedOutcome[][] {
    const { methods, replications } = this.design;
    const rows: TimedOutcome[][] = [];
    for (let start = 0; rows.length < replications; start += methods.length) {
      const row = this.#outcomes.slice(start, start + methods.length);
      if (!row.every((outcome) => outcome !== undefined)) break;
      rows.push(row);
    }
    return rows;
  }

  state(): StudyState {
    const progress = { ...this.#report(), secondsLeft: this.#secondsLeft };
    return { study: this.id, ...(this.#ending ?? { status: 'running', progress }), design: this.design };
  }

  view(): StudyView {
    return {
      ...this.state(),
      ...summariseStudy(this.design, this.outcomes()),
      request: this.#request,
      commandLine: studyCommandLine(this.design, this.#request),
    };
  }
}
