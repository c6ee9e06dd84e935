import type { StudyDesign, StudyRequest } from '../../engine/study/design.ts';
import { summariseStudy, type TimedOutcome } from '../../engine/study/summary.ts';
import { studyCommandLine } from '../command-line.ts';
import type { Pool } from '../jobs/pool.ts';
import { TimeLeft } from '../jobs/time-left.ts';
import { newId } from '../store/ids.ts';
import type { StudyState, StudyView } from './types.ts';

/** A simulation study on the pool. Each fit is one task, and the study takes turns with any runs. */
export class Study {
  readonly id = newId('s');
  readonly design: StudyDesign;
  /** Never rejects. */
  readonly ended: Promise<void>;
  readonly #request: StudyRequest;
  readonly #stop = new AbortController();
  readonly #timeLeft = new TimeLeft();
  /** Replication after replication, each with its methods in order. */
  readonly #outcomes: (TimedOutcome | undefined)[];
  #ending?: Pick<StudyState, 'status' | 'error'>;
  #secondsLeft?: number;
  #finished = 0;

  static async start(pool: Pool, request: StudyRequest): Promise<Study> {
    return new Study(pool, request, await pool.run('study.plan', request));
  }

  private constructor(pool: Pool, request: StudyRequest, design: StudyDesign) {
    this.design = design;
    this.#request = request;
    this.#outcomes = Array.from({ length: design.replications * design.methods.length });
    this.ended = this.#fitAll(pool).then(
      () => this.#end({ status: 'done' }),
      (error: Error) => this.#end({ status: 'failed', error: error.message }),
    );
  }

  async #fitAll(pool: Pool): Promise<void> {
    const { design } = this;
    const { signal } = this.#stop;
    const run = pool.openLane({ signal, onTaskStart() {} });
    const fits = this.#outcomes.length;
    const methods = design.methods.length;
    let next = 0;
    const work = async (): Promise<void> => {
      for (let fit = next++; fit < fits; fit = next++) {
        const outcome = await run('study.fit', {
          design,
          replication: Math.floor(fit / methods),
          method: fit % methods,
        });
        if (signal.aborted) return;
        this.#outcomes[fit] = outcome;
        this.#secondsLeft = this.#timeLeft.estimate(performance.now() / 1000, ++this.#finished / fits);
      }
    };
    await Promise.all(Array.from({ length: pool.workers }, work));
  }

  #end(ending: Pick<StudyState, 'status' | 'error'>): void {
    this.#ending ??= ending;
    this.#stop.abort();
  }

  cancel(): void {
    this.#end({ status: 'cancelled' });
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
    const fits = this.#outcomes.length;
    const progress = {
      stage: `${this.#finished} of ${fits} fits`,
      fraction: this.#finished / fits,
      secondsLeft: this.#secondsLeft,
    };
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
