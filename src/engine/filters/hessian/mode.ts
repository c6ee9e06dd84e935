import { DERIVATIVES, type Measurement, type PathPrior } from './types.ts';

/** The approximation takes up a remaining step of this size itself. */
const TOLERANCE = 0.3;
const MAX_STEP_LENGTH = 2;
const MAX_STEPS = 100;

/** Newton's method for points near the posterior mode of a path. Each step is one tridiagonal solve. */
export class ModeSearch {
  readonly points: Float64Array;
  /** The derivatives of the measurement's log density at those points. */
  readonly derivatives: Float64Array;
  /** The pivots of the prior's precision. A measurement that is not log-concave may not take the posterior's lower. */
  readonly minPivots: Float64Array;
  private readonly gains: Float64Array;
  private readonly step: Float64Array;
  private readonly previousStep: Float64Array;

  constructor(periods: number) {
    this.points = new Float64Array(periods);
    this.derivatives = new Float64Array(DERIVATIVES * periods);
    this.minPivots = new Float64Array(periods);
    this.gains = new Float64Array(periods);
    this.step = new Float64Array(periods);
    this.previousStep = new Float64Array(periods);
  }

  run(prior: PathPrior, measurement: Measurement, start: Float64Array): void {
    const { points, step, previousStep } = this;
    points.set(start);
    previousStep.fill(0);
    let limit = MAX_STEP_LENGTH;
    for (let count = 0; ; count++) {
      measurement.differentiate(points, this.derivatives);
      if (!(this.solve(prior) > TOLERANCE) || count === MAX_STEPS) return;
      let [agreement, length] = [0, 0];
      for (let t = 0; t < points.length; t++) {
        const change = Math.min(Math.max(step[t], -limit), limit);
        agreement += change * previousStep[t];
        length += previousStep[t] ** 2;
        points[t] += previousStep[t] = change;
      }
      // Heavy tails make full steps swing from side to side.
      if (agreement < -0.5 * length) limit = Math.max(limit / 2, TOLERANCE);
    }
  }

  /** Writes Newton's step, and returns its largest entry. */
  private solve({ diagonal, link, covector }: PathPrior): number {
    const { points, derivatives, minPivots, gains, step } = this;
    const last = points.length - 1;
    let [priorGain, gain, carried] = [0, 0, 0];
    for (let t = 0; t <= last; t++) {
      const neighbours = (t > 0 ? points[t - 1] : 0) + (t < last ? points[t + 1] : 0);
      const slope = covector[t] - diagonal[t] * points[t] - link * neighbours + derivatives[DERIVATIVES * t];
      const minPivot = (minPivots[t] = diagonal[t] - link * priorGain);
      const variance = 1 / Math.max(diagonal[t] - link * gain - derivatives[DERIVATIVES * t + 1], minPivot);
      priorGain = link / minPivot;
      gains[t] = gain = link * variance;
      step[t] = carried = variance * (slope - link * carried);
    }
    let largest = Math.abs(carried);
    for (let t = last - 1; t >= 0; t--) {
      step[t] = carried = step[t] - gains[t] * carried;
      largest = Math.max(largest, Math.abs(carried));
    }
    return largest;
  }
}
