// The two-factor model by quadrature on a fixed product grid, with its whole transition matrix. It shares only the
// error laws with the engine.
import { studentLaw } from '../../src/engine/laws/t/law.ts';
import { normalQuantile } from '../../src/engine/numerics/special.ts';

const normal = (x, sd) => Math.exp(-0.5 * (x / sd) ** 2) / (sd * Math.sqrt(2 * Math.PI));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const rangeNoise = studentLaw(11);

/** Each period has a `value`, and may have a squared `range` and a measure `rv`. `axes` are each factor's points. */
export function denseTwoFactor(periods, law, values, axes) {
  const { mu, phi1, sigma1, rho1 = 0, phi2, sigma2, rho2 = 0 } = values;
  const cells = axes[0].flatMap((x1) => axes[1].map((x2) => ({ x1, x2, h: mu + x1 + x2 })));
  const area = (axes[0][1] - axes[0][0]) * (axes[1][1] - axes[1][0]);

  function density({ value, range = NaN, rv = NaN }, h) {
    const measured = Number.isNaN(rv)
      ? 1
      : normal(Math.log(rv) - values['intercept[rv]'] - values['slope[rv]'] * h, values['noise[rv]']);
    if (Number.isNaN(value)) return measured;
    const error = value * Math.exp(-h / 2);
    const miss =
      Math.log(range) - values['intercept[range]'] - h - values['own[range]'] * Math.log(0.5 + error ** 2);
    const noise = values['noise[range]'];
    const ranged = Number.isNaN(range) ? 1 : Math.exp(rangeNoise.logDensity(miss / noise)) / noise;
    return measured * ranged * Math.exp(law.logDensity(error) - h / 2);
  }

  const row = new Float64Array(cells.length);
  function transition(value, { x1, x2, h }) {
    let at = 0;
    if (Number.isNaN(value)) {
      const correlation = rho1 * rho2;
      const rest = sigma2 * Math.sqrt(1 - correlation ** 2);
      for (const next1 of axes[0]) {
        const shock = (next1 - phi1 * x1) / sigma1;
        const mass = area * normal(next1 - phi1 * x1, sigma1);
        for (const next2 of axes[1])
          row[at++] = mass * normal(next2 - phi2 * x2 - sigma2 * correlation * shock, rest);
      }
      return row;
    }
    const error = value * Math.exp(-h / 2);
    const z =
      error < 0 ? normalQuantile(law.cdf(error) + 1e-300) : -normalQuantile(law.survival(error) + 1e-300);
    const along = (axis, mean, sigma, rho) =>
      axis.map((next) => normal(next - mean - sigma * rho * z, sigma * Math.sqrt(1 - rho * rho)));
    const second = along(axes[1], phi2 * x2, sigma2, rho2);
    for (const first of along(axes[0], phi1 * x1, sigma1, rho1))
      for (let k = 0; k < second.length; k++) row[at++] = area * first * second[k];
    return row;
  }

  const stationary = (x, phi, sigma) => normal(x, sigma / Math.sqrt(1 - phi * phi));
  let predicted = Float64Array.from(
    cells,
    ({ x1, x2 }) => area * stationary(x1, phi1, sigma1) * stationary(x2, phi2, sigma2),
  );
  const meanOf = (weights, of) => sum(weights.map((weight, i) => weight * of(cells[i]))) / sum(weights);
  const volatility = (weights) => meanOf(weights, ({ h }) => Math.exp(h / 2));
  let logLikelihood = 0;
  const pit = [];
  const filtered = periods.map((period) => {
    pit.push(
      Number.isNaN(period.value)
        ? NaN
        : meanOf(predicted, ({ h }) => law.cdf(period.value * Math.exp(-h / 2))),
    );
    const joint = predicted.map((weight, i) => weight * density(period, cells[i].h));
    const evidence = sum(joint);
    logLikelihood += Math.log(evidence);
    predicted = new Float64Array(cells.length);
    cells.forEach((cell, i) => {
      const [weight, moves] = [joint[i] / evidence, transition(period.value, cell)];
      for (let k = 0; k < moves.length; k++) predicted[k] += weight * moves[k];
    });
    return joint;
  });

  let later = cells.map(() => 1);
  const smoothed = [volatility(filtered.at(-1))];
  for (let t = periods.length - 2; t >= 0; t--) {
    const ahead = Float64Array.from(cells, ({ h }, i) => later[i] * density(periods[t + 1], h));
    later = cells.map((cell) => {
      const moves = transition(periods[t].value, cell);
      let total = 0;
      for (let k = 0; k < moves.length; k++) total += moves[k] * ahead[k];
      return total;
    });
    smoothed.unshift(volatility(filtered[t].map((weight, i) => weight * later[i])));
  }
  return {
    logLikelihood,
    filtered: filtered.map(volatility),
    smoothed,
    pit,
    nextMean: (of) => meanOf(predicted, of),
  };
}
