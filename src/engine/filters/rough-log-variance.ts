/** The weight that a rough local variance keeps from one period to the next. */
const MEMORY = 0.9;
/** Keeps a run of zero returns from starting at a log-variance of minus infinity. */
const MIN_VARIANCE_SHARE = 1e-4;

/** The log of a two-sided moving average of squared returns. */
export function roughLogVariance(returns: Float64Array): Float64Array {
  const observed = returns.filter((value) => !Number.isNaN(value));
  const overall = observed.reduce((sum, value) => sum + value * value, 0) / observed.length;
  const variance = new Float64Array(returns.length).fill(MIN_VARIANCE_SHARE * overall);
  for (const forwards of [true, false]) {
    let local = overall;
    for (let i = 0; i < returns.length; i++) {
      const t = forwards ? i : returns.length - 1 - i;
      if (!Number.isNaN(returns[t])) local = MEMORY * local + (1 - MEMORY) * returns[t] ** 2;
      variance[t] += local / 2;
    }
  }
  return variance.map(Math.log);
}
