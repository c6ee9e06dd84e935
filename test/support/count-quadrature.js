// The one-factor Poisson model, filtered exactly on a grid of the factor.
import { gammaSurvival, logGamma } from '../../src/engine/numerics/special.ts';

const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** The intensities are the first series'. Its `cdfs` are the one-step probabilities of less than, and at most, each count. */
export function countQuadrature({ names, values }, given, size = 160) {
  const { mu1: mu, phi1: phi, sigma1: sigma } = given;
  const spread = sigma / Math.sqrt(1 - phi * phi);
  const step = (16 * spread) / size;
  const grid = Array.from({ length: size }, (_, i) => mu - 8 * spread + i * step);
  const mass = (x, centre, sd) =>
    (step * Math.exp(-0.5 * ((x - centre) / sd) ** 2)) / (sd * Math.sqrt(2 * Math.PI));
  const moves = grid.map((to) => grid.map((from) => mass(to, mu + phi * (from - mu), sigma)));
  const expected = (weights, term) => total(weights.map((weight, i) => weight * term(grid[i])));
  let predicted = grid.map((x) => mass(x, mu, spread));
  const found = { logLikelihood: 0, cdfs: [] };
  for (const t of values[0].keys()) {
    const below = (limit) => (limit > 0 ? expected(predicted, (x) => gammaSurvival(Math.exp(x), limit)) : 0);
    found.cdfs.push([values[0][t], values[0][t] + 1].map(below));
    const logMass = (x) =>
      names.map((name, i) => {
        const [count, log] = [values[i][t], given[`loading[${name}]`] * x];
        return Number.isNaN(count) ? 0 : count * log - Math.exp(log) - logGamma(count + 1);
      });
    const joint = predicted.map((weight, i) => weight * Math.exp(total(logMass(grid[i]))));
    const evidence = total(joint);
    const filtered = joint.map((weight) => weight / evidence);
    found.logLikelihood += Math.log(evidence);
    found.lastIntensity = expected(filtered, Math.exp);
    predicted = moves.map((row) => row.reduce((sum, move, i) => sum + move * filtered[i], 0));
  }
  return { ...found, nextIntensity: expected(predicted, Math.exp) };
}
