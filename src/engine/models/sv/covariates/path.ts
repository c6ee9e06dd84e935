import * as layout from '../../../kernels/assembly/lib/joint-layout.ts';
import { lawOf } from '../../../laws/catalogue.ts';
import { sumOf } from '../../../numerics/statistics.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { JointArrays, type Group } from '../../shared/joint-sampler/arrays.ts';
import { LatentPath, type Level } from '../../shared/joint-sampler/latent-path.ts';
import type { SvParameters } from '../../shared/sv-parameters.ts';
import type { Options } from '../../types.ts';
import { addedVariance, regressorSpread, widening, type RegressorSpread } from './first-state.ts';
import { estimatesMean, measureNames, regressorNames } from '../../shared/covariates/options.ts';
import { extensionsOf, meanAfter, type Extensions } from '../../shared/covariates/parameters.ts';
import type { Period } from '../../shared/covariates/periods.ts';
import { OWN_FLOOR, RANGE_DEGREES, type RangeMeasure } from '../../shared/covariates/range.ts';
import { isScored } from '../abilities.ts';
import { TabulatedErrors } from './tabulated-errors.ts';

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
 * without error, and the sharper a measure is, the better that gets. The range and a tabulated error law are expanded
 * from their values at three nodes. Parameters carry the extensions by name.
 */
export class ExtendedPath extends LatentPath {
  private readonly options: Options;
  /** Absent where the kernel has the law's own formulas. */
  private readonly errors: TabulatedErrors | undefined;
  private rangeCount = 0;
  private columns: Columns;
  private spread: RegressorSpread;
  /** Those that the kernel's arrays were last written for. */
  private written: { parameters: SvParameters; extensions: Extensions } | undefined;

  constructor(options: Options, periods: Period[], levelPrior: Level) {
    const hasCovariates = measureNames(options).length + regressorNames(options).length > 0;
    const law = lawOf(options);
    const hasNodes = isScored(law) || options.range === true;
    super(periods.length, levelPrior, new JointArrays(periods.length, hasCovariates, hasNodes));
    this.errors = isScored(law) ? new TabulatedErrors(law, this.arrays) : undefined;
    this.options = options;
    this.columns = columnsOf(periods);
    this.spread = regressorSpread(periods);
    this.writeRanges(periods);
  }

  /** Call `rebuild` before the next move. */
  setPeriods(periods: Period[], spread = regressorSpread(periods)): void {
    this.spread = spread;
    this.columns = columnsOf(periods);
    this.written = undefined;
    this.setReturns(this.columns.returns);
    this.writeRanges(periods);
  }

  override setMoments(center: Float64Array, spread: Float64Array): void {
    super.setMoments(center, spread);
    this.arrays.nodes.forEach(({ pointer }, i) => this.arrays.kernel.placeNode(pointer, i - 1));
  }

  override mixingDegrees(parameters: SvParameters): number {
    return this.errors ? Infinity : super.mixingDegrees(parameters);
  }

  protected override expandsAnew(parameters: SvParameters): boolean {
    return super.expandsAnew(parameters) || estimatesMean(this.options) || this.arrays.nodes.length > 0;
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
    if (extensions.range) this.useRange(extensions.range);
    this.errors?.use(parameters as SvParameters & Values);
  }

  protected override expand(expansion: Group): void {
    const { kernel, nodes, scratch } = this.arrays;
    if (!this.errors) super.expand(expansion);
    if (nodes.length === 0) return;
    for (const node of nodes) {
      if (this.errors) this.errors.write(node);
      else node.arrays[layout.DENSITY].fill(0);
      if (this.options.range) kernel.addRange(node.pointer, scratch.byteOffset, false);
    }
    const [low, middle, high] = nodes;
    kernel.expandAtNodes(
      expansion.pointer,
      low.pointer,
      middle.pointer,
      high.pointer,
      this.errors !== undefined,
    );
  }

  protected override evaluate(expansion: Group, mu: number, path: Group): void {
    const { kernel, scratch } = this.arrays;
    if (this.errors) {
      this.errors.write(path);
      kernel.evaluateTabulated(expansion.pointer, mu, path.pointer);
    } else super.evaluate(expansion, mu, path);
    if (this.options.range) kernel.addRange(path.pointer, scratch.byteOffset, true);
  }

  protected override logDensityOf(path: Group, parameters: SvParameters): number {
    const h = path.arrays[layout.LOG_VARIANCE];
    let sum = super.logDensityOf(path, parameters);
    const { measures, range } = this.extensionsIn(parameters);
    if (range) sum -= this.rangeCount * Math.log(range.noise);
    measures.forEach(({ intercept, slope, noise }, k) => {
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

  /** The range of a period without a return is left out, since its law depends on that return. */
  private writeRanges(periods: Period[]): void {
    if (!this.options.range) return;
    const { ranges } = this.arrays;
    periods.forEach(({ value, range }, t) => {
      const isObserved = !Number.isNaN(value + range);
      ranges[layout.LOG_RANGE][t] = isObserved ? range : 0;
      ranges[layout.RANGE_OBSERVED][t] = Number(isObserved);
    });
    this.rangeCount = sumOf(ranges[layout.RANGE_OBSERVED]);
  }

  private useRange({ intercept, own, noise }: RangeMeasure): void {
    const { kernel, ranges } = this.arrays;
    const width = (RANGE_DEGREES - 2) * noise * noise;
    kernel.useRange(ranges[0].byteOffset, intercept, own, OWN_FLOOR, (RANGE_DEGREES + 1) / 2, width);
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
