import { StudentMeasurement } from '../../../filters/hessian/student-measurement.ts';
import { DERIVATIVES, type Measurement } from '../../../filters/hessian/types.ts';
import { NormalScores } from '../scores.ts';

/** What the copula adds to one series' log density, given the others' scores: -excess x^2 / 2 - pulls[t] x. */
export interface CopulaTerm {
  excess: number;
  pulls: Float64Array;
}

/** One series' residuals as a measurement of its own log-variance (Miller Lira 2012, Appendix 2.7.2). */
export class CopulaMeasurement implements Measurement {
  private readonly residuals: Float64Array;
  private readonly term: CopulaTerm;
  private readonly student: StudentMeasurement;
  private readonly margin: NormalScores;

  constructor(residuals: Float64Array, nu: number, term: CopulaTerm) {
    this.residuals = residuals;
    this.term = term;
    this.student = new StudentMeasurement(residuals, nu);
    this.margin = new NormalScores(nu);
  }

  logDensity(path: Float64Array): number {
    const { residuals, margin, term } = this;
    let sum = this.student.logDensity(path);
    for (let t = 0; t < path.length; t++) {
      if (Number.isNaN(residuals[t])) continue;
      const x = margin.scoreOf(residuals[t] * Math.exp(-path[t] / 2));
      sum -= x * (0.5 * term.excess * x + term.pulls[t]);
    }
    return sum;
  }

  differentiate(path: Float64Array, derivatives: Float64Array): void {
    const { residuals, margin } = this;
    const { excess, pulls } = this.term;
    this.student.differentiate(path, derivatives);
    for (let t = 0; t < path.length; t++) {
      if (Number.isNaN(residuals[t])) continue;
      const at = DERIVATIVES * t;
      const error = residuals[t] * Math.exp(-path[t] / 2);
      // Digits count derivatives in h. With y = x^2 / 2, log |x1| is y plus the t log density, so x2 = x1 n1.
      const x = margin.scoreOf(error);
      const x1 = -0.5 * error * margin.slope;
      const y1 = x * x1;
      const n1 = derivatives[at] + y1;
      const x2 = x1 * n1;
      const y2 = x1 * x1 + x * x2;
      const n2 = derivatives[at + 1] + y2;
      const x3 = x2 * n1 + x1 * n2;
      const y3 = 3 * x1 * x2 + x * x3;
      const n3 = derivatives[at + 2] + y3;
      const x4 = x3 * n1 + 2 * x2 * n2 + x1 * n3;
      const y4 = 3 * x2 * x2 + 4 * x1 * x3 + x * x4;
      const x5 = x4 * n1 + 3 * x3 * n2 + 3 * x2 * n3 + x1 * (derivatives[at + 3] + y4);
      const y5 = 10 * x2 * x3 + 5 * x1 * x4 + x * x5;
      derivatives[at] -= excess * y1 + pulls[t] * x1;
      derivatives[at + 1] -= excess * y2 + pulls[t] * x2;
      derivatives[at + 2] -= excess * y3 + pulls[t] * x3;
      derivatives[at + 3] -= excess * y4 + pulls[t] * x4;
      derivatives[at + 4] -= excess * y5 + pulls[t] * x5;
    }
  }
}
