// A filter in the chain driver's terms, which give it progress, checkpoints and a core of its own. Warm-up is the pass
// through the data, and the draws are the last particles, with relatives together so that R-hat and ESS see their likeness.
import type { Random } from '../../../numerics/random.ts';
import type { MoveCount, Problem, Sampler } from '../../types.ts';
import { Learner, type LearnerState } from './learner.ts';
import { bandsOf, recordNames } from './record.ts';
import { setupOf, testedRegressors, withoutRegressor, type Setup } from './setup.ts';

export interface LearningState {
  periodsDone: number;
  learners: LearnerState[];
  /** A series for each of `recordNames`, which is zero before the first estimates. */
  record: Float64Array[];
}

export class LearningSampler implements Sampler<LearningState> {
  private readonly setup: Setup;
  /** The model's own, then one without each tested regressor. */
  private readonly learners: Learner[];
  private readonly record: Float64Array[];
  private periodsDone: number;
  private chosen: Int32Array | undefined;
  private draw = 0;

  constructor(problem: Problem, random: Random, saved?: LearningState) {
    const state = structuredClone(saved);
    this.setup = setupOf(problem);
    const smaller = testedRegressors(problem).map((column) => setupOf(withoutRegressor(problem, column)));
    this.learners = [this.setup, ...smaller].map(
      (setup, k) => new Learner(setup, random, state?.learners[k]),
    );
    this.record =
      state?.record ?? recordNames(problem).map(() => new Float64Array(this.setup.periods.length));
    this.periodsDone = state?.periodsDone ?? 0;
  }

  step(iteration: number, warmup: number): void {
    const share = Math.min((iteration + 1) / warmup, 1);
    while (this.periodsDone < share * this.setup.periods.length) this.learn(this.periodsDone++);
    this.draw = iteration - warmup;
  }

  private learn(t: number): void {
    const { free, firstEstimate } = this.setup;
    const survivors = Math.min(...this.learners.map((learner) => learner.learn(t)));
    if (t < firstEstimate) return;
    const [{ cloud, logEvidence }, ...smaller] = this.learners;
    const figures = [
      ...bandsOf(
        cloud,
        free.map(({ place }) => place),
      ),
      ...smaller.map((learner) => logEvidence - learner.logEvidence),
      cloud.effectiveFamilies(),
      survivors,
    ];
    figures.forEach((figure, k) => (this.record[k][t] = figure));
  }

  parameters(): number[] {
    const [{ cloud }] = this.learners;
    this.chosen ??= cloud.choose(Number(this.setup.problem.settings.draws), 0.5);
    const row = this.chosen[this.draw] * cloud.width;
    return this.setup.free.map(({ place }) => cloud.state.rows[row + place]);
  }

  paths(): Float64Array[] {
    return this.record;
  }

  moves(): Record<string, MoveCount> {
    return {};
  }

  save(): LearningState {
    const learners = this.learners.map((learner) => learner.save());
    return { periodsDone: this.periodsDone, learners, record: structuredClone(this.record) };
  }
}
