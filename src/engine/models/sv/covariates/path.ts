import * as layout from '../../../kernels/assembly/lib/joint-layout.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { JointArrays, type Group } from '../../shared/joint-sampler/arrays.ts';
import { LatentPath, type Level } from '../../shared/joint-sampler/latent-path.ts';
import type { SvParameters } from '../../shared/sv-parameters.ts';
import type { Options } from '../../types.ts';
import { addedVariance, regressorSpread, widening, type RegressorSpread } from './first-state.ts';
import { estimatesMean, measureNames, regressorNames } from '../../shared/covariates/options.ts';
import { extensionsOf, meanAfter, type Extensions } from '../../shared/covariates/parameters.ts';
import type { Period } from '../../shared/covariates/periods.ts';

/** Each field of the periods as a series of its own. */
interface Columns {
  returns: Float64Array;
  measures: Float64Array[];
  regressors: Float64Array[];
}

function columnsOf(periods: Period[]): Columns {
  const across = (field: 'measures' | 'regressors'): Float64Array[] =>
    periods[0][field].map((_, k) => Float64Array.from(periods, (period) => period[field][k]));
  return {
    returns: Float64Array.from(periods, ({ value }) => value),
    measures: across('measures'),
    regressors: across('regressors'),
  };
}

/**
 * The path of the extended model. Measures and regressors are exactly Gaussian in h, so they enter the approximation
 * without error, and the sharper a measure is, the better that gets. Parameters carry the extensions by name.
 */
export class ExtendedPath extends LatentPath {
  private readonly options: Options;
  private columns: Columns;
  private spread: RegressorSpread;
  /** Those that the kernel's arrays were last written for. */
  private written: { parameters: SvParameters; extensions: Extensions } | undefined;

  constructor(options: Options, periods: Period[], levelPrior: Level) {
    const hasCovariates = measureNames(options).length + regressorNames(options).length > 0;
    super(periods.length, levelPrior, new JointArrays(periods.length, hasCovariates));
    this.options = options;
    this.columns = columnsOf(periods);
    this.spread = regressorSpread(periods);
  }

  /** Call `rebuild` before the next move. */
  setPeriods(periods: Period[], spread = regressorSpread(periods)): void {
    this.spread = spread;
    this.columns = columnsOf(periods);
    this.written = undefined;
    this.setReturns(this.columns.returns);
  }

  protected override expandsAnew(parameters: SvParameters): boolean {
    return super.expandsAnew(parameters) || estimatesMean(this.options);
  }

  protected override firstWidening(parameters: SvParameters): number {
    const { phi, sigma } = parameters;
    return widening(phi, sigma, addedVariance(this.spread, phi, this.extensionsIn(parameters).exog));
  }

  protected override use(parameters: SvParameters): void {
    super.use(parameters);
    if (this.written?.parameters === parameters) return;
    const extensions = this.extensionsIn(parameters);
    this.written = { parameters, extensions };
    if (estimatesMean(this.options)) this.writeResiduals(extensions);
    if (extensions.exog.length > 0) this.writeDrift(extensions);
    if (extensions.measures.length > 0) this.writeMeasures(extensions);
  }

  protected override logDensityOf(path: Group, parameters: SvParameters): number {
    const h = path.arrays[layout.LOG_VARIANCE];
    let sum = super.logDensityOf(path, parameters);
    this.extensionsIn(parameters).measures.forEach(({ intercept, slope, noise }, k) => {
      const logs = this.columns.measures[k];
      let squares = 0;
      let count = 0;
      for (let t = 0; t < logs.length; t++) {
        if (Number.isNaN(logs[t])) continue;
        const error = logs[t] - intercept - slope * h[t];
        squares += error * error;
        count++;
      }
      sum -= count * Math.log(noise) + squares / (2 * noise * noise);
    });
    return sum;
  }

  private extensionsIn(parameters: SvParameters): Extensions {
    if (this.written?.parameters === parameters) return this.written.extensions;
    return extensionsOf(this.options, parameters as SvParameters & Values);
  }

  private writeResiduals(extensions: Extensions): void {
    const { returns } = this.columns;
    const residuals = this.arrays.series.arrays[layout.RETURN];
    let previous = NaN;
    for (let t = 0; t < returns.length; t++) {
      residuals[t] = Number.isNaN(returns[t]) ? 0 : returns[t] - meanAfter(extensions, previous);
      previous = returns[t];
    }
  }

  private writeDrift({ exog }: Extensions): void {
    const drift = this.arrays.covariates[layout.DRIFT].fill(0);
    this.columns.regressors.forEach((values, k) => {
      const effect = exog[k];
      for (let t = 0; t < values.length; t++) drift[t] += effect * values[t];
    });
  }

  private writeMeasures({ measures }: Extensions): void {
    const curvature = this.arrays.covariates[layout.MEASURED_CURVATURE].fill(0);
    const information = this.arrays.covariates[layout.MEASURED_INFORMATION].fill(0);
    this.columns.measures.forEach((logs, k) => {
      const { intercept, slope, noise } = measures[k];
      const weight = slope / (noise * noise);
      for (let t = 0; t < logs.length; t++) {
        if (Number.isNaN(logs[t])) continue;
        curvature[t] += weight * slope;
        information[t] += weight * (logs[t] - intercept);
      }
    });
  }
}
