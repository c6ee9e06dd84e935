// The steps of simulated EM, and the Newton steps that finish it.
import { inverse, Matrix } from 'ml-matrix';
import { kalmanLogLikelihood } from '../../../filters/state-space/kalman.ts';
import { cosineProjections, meanProducts } from '../../../numerics/long-run-covariance.ts';
import { curvatureAt, maximise, type Objective } from '../../../numerics/maximise.ts';
import { mean } from '../../../numerics/statistics.ts';
import type { IndicatorChain } from './indicators.ts';
import type { LinearForm } from './linear-form.ts';
import { inverseOf, type Search } from './search.ts';

const DRAWS_PER_STEP = 5;
/** Sweeps that let the indicators catch up with new parameters. */
const SETTLING_SWEEPS = 10;
const SWEEPS_PER_CURVATURE = 8;
const SCORE_STEP = 1e-6;
const ERROR_FREQUENCIES = 20;
/** A Newton step is cut to this many standard errors. */
const MAX_STEP_LENGTH = 2;

/** What many draws at one point say of the true log-likelihood there. */
export interface Survey {
  score: Matrix;
  /** The Monte Carlo covariance of that score. */
  scoreError: Matrix;
  /** Louis (1982): the information if the indicators were known, less the variance of the draws' scores. */
  observed: Matrix;
}

export class Climb {
  point: Float64Array;
  readonly history: (string | number | null)[][] = [];
  private readonly search: Search;
  private readonly chain: IndicatorChain;

  constructor(search: Search, chain: IndicatorChain, start: Float64Array) {
    this.search = search;
    this.chain = chain;
    this.point = start;
    this.moveTo(start, 'Start');
  }

  emStep(): void {
    const draws = Array.from({ length: DRAWS_PER_STEP }, () => this.draw());
    this.moveTo(maximise((point) => mean(draws.map((draw) => draw(point))), this.point).point, 'EM');
  }

  survey(sweeps: number): Survey {
    const { point } = this;
    const scores = Array.from(point, () => new Float64Array(sweeps));
    const complete = Matrix.zeros(point.length, point.length);
    const widths = point.map(() => 0.1);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const draw = this.draw();
      const value = draw(point);
      point.forEach(
        (x, i) => (scores[i][sweep] = (draw(point.with(i, x + SCORE_STEP)) - value) / SCORE_STEP),
      );
      if (sweep % SWEEPS_PER_CURVATURE === 0)
        complete.add(curvatureAt(draw, { point, value, widths, converged: true }));
    }
    complete.div(Math.ceil(sweeps / SWEEPS_PER_CURVATURE));
    const score = scores.map(mean);
    return {
      score: Matrix.columnVector(score),
      scoreError: new Matrix(meanProducts(cosineProjections(scores, ERROR_FREQUENCIES))).div(sweeps),
      observed: Matrix.sub(
        complete,
        meanProducts(scores.map((row, i) => row.map((value) => value - score[i]))),
      ),
    };
  }

  /** Returns the distance to the maximum in standard errors, or nothing if the survey shows no maximum. */
  newtonStep({ score, observed }: Survey): number | undefined {
    const step = inverseOf(observed.to2DArray())?.mmul(score);
    if (!step) return undefined;
    const distance = Math.sqrt(step.dot(score));
    const share = Math.min(1, MAX_STEP_LENGTH / distance, 1 / step.clone().abs().max());
    this.moveTo(
      this.point.map((x, i) => x + share * step.get(i, 0)),
      'Newton',
    );
    return distance;
  }

  /** The log-likelihood given one more draw of the indicators. */
  private draw(): Objective {
    return gaussianLikelihood(this.search, this.chain.sweep(this.search.valuesAt(this.point)));
  }

  private moveTo(point: Float64Array, kind: string): void {
    const values = this.search.valuesAt((this.point = point));
    this.history.push([this.history.length, kind, values.mu, values.phi, values.sigma]);
    for (let sweep = 0; sweep < SETTLING_SWEEPS; sweep++) this.chain.sweep(values);
  }
}

export const gaussianLikelihood = (search: Search, form: LinearForm): Objective =>
  search.objective((values) => kalmanLogLikelihood(form(values)));

/** Each estimate's Monte Carlo error, as a share of its standard error. */
export function simulationErrors({ observed, scoreError }: Survey): number[] {
  const covariance = inverse(observed);
  return covariance
    .mmul(scoreError)
    .mmul(covariance)
    .diag()
    .map((variance, i) => Math.sqrt(variance / covariance.get(i, i)));
}
