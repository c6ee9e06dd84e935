import { FactorSystem } from './factor-system.ts';
import type { Period } from './period.ts';
import type { Batch, RegimeUpdate } from './regime-update.ts';
import type { Shape } from './shape.ts';

const NEWTON_STEPS = 12;
const MAX_STEP_LENGTH = 2;
const CLOSE_ENOUGH = 0.1;
/** The likeliest regime flatters the panic factors, so a shift of fewer standard deviations than this is no evidence. */
const MIN_PANIC_SHIFT = 1.5;

/** Near the mode of a log-variance with a normal prior, given what `FactorSystem.isolate` found. */
function mode({ precision, pull }: FactorSystem, mean: number, spread: number, start: number): number {
  if (!(precision > 0)) return mean;
  let h = start;
  for (let i = 0; i < NEWTON_STEPS; i++) {
    const signal = Math.exp(h) * precision;
    const share = signal / (1 + signal);
    const surprise = (pull * pull) / (precision * (1 + signal));
    const slope = 0.5 * share * (surprise - 1) - (h - mean) / spread;
    const step = slope / (0.5 * share * share * Math.max(surprise, 1) + 1 / spread);
    h += Math.max(-MAX_STEP_LENGTH, Math.min(step, MAX_STEP_LENGTH));
    if (!(Math.abs(step) > CLOSE_ENOUGH)) break;
  }
  return Number.isFinite(h) ? h : mean;
}

/**
 * Steers particles towards the log-variances that a period's returns call for, which in a crash lie far beyond any
 * blind draw. It tilts their law by exp(tilt h). The weights undo any tilt, so its quality affects only the variance.
 */
export class Guide {
  readonly tilts: Float64Array;
  private readonly shape: Shape;
  private readonly system: FactorSystem;
  private readonly variances: Float64Array;
  private readonly modes: Float64Array;
  private readonly scout: Batch;

  /** `scout` is a batch of one particle. */
  constructor(shape: Shape, scout: Batch) {
    this.shape = shape;
    this.scout = scout;
    this.system = new FactorSystem(shape);
    this.tilts = new Float64Array(shape.components);
    this.variances = new Float64Array(shape.components);
    this.modes = new Float64Array(shape.components);
  }

  /** `means` and `spreads` are the predicted mean and variance of each log-variance. */
  aim(period: Period, update: RegimeUpdate, means: Float64Array, spreads: Float64Array): void {
    const { factors, components } = this.shape;
    const { modes, variances, tilts } = this;
    for (let k = 0; k < components; k++) variances[k] = Math.exp((modes[k] = means[k]));
    for (let k = 0; k < factors; k++) this.improve(period, 0, k, means[k], spreads[k]);
    const regime = this.likeliestRegime(update);
    if (regime > 0) {
      for (let k = components - 1; k >= 0; k--) this.improve(period, regime, k, means[k], spreads[k]);
    }
    for (let k = 0; k < components; k++) {
      const shift = modes[k] - means[k];
      const isTrusted = k < factors || shift > MIN_PANIC_SHIFT * Math.sqrt(spreads[k]);
      tilts[k] = isTrusted && spreads[k] > 0 ? shift / spreads[k] : 0;
    }
  }

  private improve(period: Period, regime: number, k: number, mean: number, spread: number): void {
    this.system.isolate(period, regime, this.variances, k);
    this.modes[k] = mode(this.system, mean, spread, this.modes[k]);
    this.variances[k] = Math.exp(this.modes[k]);
  }

  private likeliestRegime(update: RegimeUpdate): number {
    const { scout, modes } = this;
    const regimes = this.shape.regimes.length;
    for (let k = 0; k < modes.length; k++) scout.logVariances[k][0] = modes[k];
    update.apply(scout, 1);
    let best = 0;
    for (let s = 1; s < regimes; s++) if (scout.after[s] > scout.after[best]) best = s;
    return best;
  }
}
