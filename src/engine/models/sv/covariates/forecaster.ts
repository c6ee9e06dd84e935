import { GridForecaster } from '../../shared/grid/forecaster.ts';
import type { Fitted } from '../../shared/estimation/fitted.ts';
import type { Problem } from '../../types.ts';
import { periodFeed, type Period } from '../../shared/covariates/periods.ts';
import { proportionWarnings } from './proportion.ts';
import { extendedReturnModels } from './return-model.ts';
import { columnWarnings, explosiveWarnings } from './warnings.ts';

export class ExtendedForecaster extends GridForecaster<Period> {
  private readonly problem: Problem;
  private readonly fit: Fitted;
  /** The covariates of each period since the sample. */
  private readonly later: number[][] = [];

  constructor(problem: Problem, fit: Fitted) {
    const feed = periodFeed(problem);
    super(problem, fit, extendedReturnModels(problem.options, feed.data), feed);
    this.problem = problem;
    this.fit = fit;
  }

  override update(returns: ArrayLike<number>, covariates: ArrayLike<number> = []): void {
    super.update(returns, covariates);
    this.later.push(Array.from(covariates));
  }

  warnings(horizon: number): string[] {
    const { options, sample } = this.problem;
    const { names = [], values = [] } = sample.covariates ?? {};
    const soFar = values.map((column, k) =>
      Float64Array.from([...column, ...this.later.map((row) => row[k])]),
    );
    return [
      ...columnWarnings({ ...this.problem, sample: { ...sample, covariates: { names, values: soFar } } }),
      ...(horizon > 1
        ? [...explosiveWarnings(options, this.fit), ...proportionWarnings(this.problem, this.fit)]
        : []),
    ];
  }
}
