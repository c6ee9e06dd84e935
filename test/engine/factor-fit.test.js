import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/engine/input-error.ts';
import { advanceChain, drawNames } from '../../src/engine/fitting/driver.ts';
import { summariseChains } from '../../src/engine/fitting/summarise.ts';
import { withFlags } from '../../src/engine/mention.ts';
import { Panel } from '../../src/engine/models/factor-sv/panel.ts';
import { FactorSampler } from '../../src/engine/models/factor-sv/sampler.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean } from '../../src/engine/numerics/statistics.ts';
import { decode, encode } from '../../src/engine/wire.ts';
import { simulatePanel } from './factor-support.js';

const LOADINGS = [
  [1.2, 0.1],
  [1, 0.2],
  [0.9, -0.1],
  [0.8, 0.7],
  [0.3, 0.8],
  [0.5, -0.7],
  [0.1, 0.6],
];
const table = (result, name) => result.tables.find((candidate) => candidate.name === name);
const problemOf = (sample, options, settings, rest) =>
  buildProblem({ model: 'factor-sv', options, settings, ...rest }, sample);
const whole = (problem, chain) => {
  const { state, draws, paths } = advanceChain(problem, chain, undefined, () => false);
  return { state, draws: [draws], paths };
};

test('a row’s evidence equals the dense conditional normal law', () => {
  const random = Random.from('dense');
  const returns = Array.from({ length: 5 }, (_, i) =>
    Float64Array.from({ length: 3 }, (_, t) => (t === 1 && i === 2 ? NaN : random.normal())),
  );
  const panel = new Panel(returns, 3);
  for (const values of [...panel.loadings, ...panel.logVariances])
    values.set(values.map(() => random.normal()));
  panel.logVariances.forEach((_, row) => panel.weigh(row));
  panel.rebuild();
  const logDensity = (t) => {
    const seen = [0, 1, 2, 3, 4].filter((i) => !Number.isNaN(returns[i][t]));
    const loadings = new Matrix(seen.map((i) => [...panel.loadings[i]]));
    const variances = (rows) => Matrix.diag(rows.map((row) => Math.exp(panel.logVariances[row][t])));
    const covariance = loadings
      .mmul(variances([5, 6, 7]))
      .mmul(loadings.transpose())
      .add(variances(seen));
    const y = Matrix.columnVector(seen.map((i) => returns[i][t]));
    const root = new CholeskyDecomposition(covariance.clone().add(covariance.transpose()).div(2))
      .lowerTriangularMatrix;
    return (
      -0.5 * y.dot(inverse(covariance).mmul(y)) - root.diag().reduce((sum, value) => sum + Math.log(value), 0)
    );
  };
  panel.logVariances.forEach((path, row) => {
    const { residuals, noise } = panel.takeOut(row);
    path.forEach((h, t) => {
      const own = (variance) => -0.5 * (Math.log(variance) + residuals[t] ** 2 / variance) || 0;
      const before = logDensity(t);
      path[t] = h + 1;
      const change = Number.isNaN(residuals[t])
        ? 0
        : own(noise[t] + Math.exp(h + 1)) - own(noise[t] + Math.exp(h));
      expect(change).toBeCloseTo(logDensity(t) - before, 9);
    });
    panel.putBack(row);
  });
});

describe('a fit to simulated returns with gaps', () => {
  const { sample, truth, volatilities, factorVolatilities } = simulatePanel(LOADINGS, 700, { missing: 0.03 });
  const problem = problemOf(sample, { factors: 2 }, { chains: 2, warmup: 250, draws: 400 });
  const outputs = [0, 1].map((chain) => whole(problem, chain));
  const result = summariseChains(problem, outputs);

  test('recovers the parameters', () => {
    for (const { name, estimate, sd } of result.parameters)
      expect(Math.abs(estimate - truth[name]) / sd, name).toBeLessThan(3.5);
    const covered = result.parameters.filter(
      ({ name, lower, upper }) => lower < truth[name] && truth[name] < upper,
    );
    expect(covered.length / result.parameters.length).toBeGreaterThan(0.85);
    expect(
      Math.max(...table(result, 'loadings').rows.map(([, , , lower, upper]) => upper - lower)),
    ).toBeLessThan(1);
  });

  test('covers the true volatilities with its 90% bands', () => {
    const inside = volatilities.flatMap((values, i) =>
      [...values].map((value, t) => result.series[i].lower[t] < value && value < result.series[i].upper[t]),
    );
    expect(Math.abs(inside.filter(Boolean).length / inside.length - 0.9)).toBeLessThan(0.05);
  });

  test('follows each pair’s true correlation', () => {
    const pairs = [];
    for (let t = 0; t < 700; t++) {
      LOADINGS.forEach((a, i) =>
        LOADINGS.slice(i + 1).forEach((b, offset) => {
          const covariance =
            a[0] * b[0] * factorVolatilities[0][t] ** 2 + a[1] * b[1] * factorVolatilities[1][t] ** 2;
          pairs.push({
            fitted: result.correlations.values[pairs.length],
            real: covariance / volatilities[i][t] / volatilities[i + 1 + offset][t],
          });
        }),
      );
    }
    expect(result.correlations.values).toHaveLength(pairs.length);
    // The truth regresses on a posterior mean with slope one, within pairs as well as between them.
    const means = Array.from({ length: 21 }, (_, pair) =>
      mean(pairs.filter((_, at) => at % 21 === pair).map(({ fitted }) => fitted)),
    );
    for (const center of [() => 0, (at) => means[at % 21]]) {
      const moment = (key) => mean(pairs.map((pair, at) => (pair.fitted - center(at)) * pair[key]));
      expect(Math.abs(moment('real') / moment('fitted') - 1)).toBeLessThan(0.15);
    }
  });

  test('covers the true factor shares with its 90% bands', () => {
    const inside = result.series
      .filter(({ quantity }) => quantity === 'factor share')
      .flatMap(({ lower, upper }, i) =>
        [...lower].map((_, t) => {
          const share = LOADINGS[i].reduce(
            (sum, value, k) => sum + ((value * factorVolatilities[k][t]) / volatilities[i][t]) ** 2,
            0,
          );
          return Number(lower[t] < share && share < upper[t]);
        }),
      );
    expect(Math.abs(mean(inside) - 0.9)).toBeLessThan(0.05);
  });

  test('tables the last covariances, which agree with the paths', () => {
    const { rows } = table(result, 'last-covariances');
    expect(rows).toHaveLength(28);
    expect(drawNames(problem)).toEqual([...result.draws.names, ...rows.map(([name]) => name)]);
    const ratio = rows[0][1] / result.series[0].mean.at(-1) ** 2;
    expect(ratio > 1 && ratio < 1.1).toBe(true);
    for (const [, ...shares] of table(result, 'variance-explained').rows)
      expect(shares.reduce((a, b) => a + b)).toBeCloseTo(1, 9);
  });

  test('is unchanged when a chain swaps and flips its factors', () => {
    const width = drawNames(problem).length;
    const swapped = [7, 8, 9, 10, 11, 12, 13, 0, 1, 2, 3, 4, 5, 6, 16, 17, 14, 15];
    const draws = outputs[1].draws[0].map(
      (_, at, all) =>
        (at % width < 7 ? -1 : 1) * all[at - (at % width) + (swapped[at % width] ?? at % width)],
    );
    const swap = (paths) =>
      paths.map((value, at) => paths[at + ({ 7: 700, 8: -700 }[Math.floor(at / 700)] ?? 0)]);
    const { state, paths } = outputs[1];
    const other = {
      state: { ...state, pathSums: swap(state.pathSums) },
      draws: [draws],
      paths: paths.map(swap),
    };
    expect(encode(summariseChains(problem, [outputs[0], other]))).toSatisfy(
      (bytes) => Buffer.compare(bytes, encode(result)) === 0,
    );
  });

  test('says that chains sit in different modes when only a covariance differs', () => {
    const width = drawNames(problem).length;
    const column = drawNames(problem).indexOf('cov[S0][S1]');
    const draws = outputs[1].draws[0].map((value, at) => value + (at % width === column ? 5 : 0));
    const { verdict } = summariseChains(problem, [outputs[0], { ...outputs[1], draws: [draws] }]);
    expect(verdict).toMatchObject({ level: 'bad', headline: 'Chains sit in different modes of cov[S0][S1]' });
    expect(verdict.betterSettings).toBeUndefined();
  });

  test('advises the true number of factors', () => {
    const advice = (fit) => table(fit, 'factor-advice').rows.join(' ');
    const withFactors = (factors) =>
      fitInProcess(problemOf(sample, { factors }, { chains: 1, warmup: 100, draws: 100 }));
    expect(advice(result)).toMatch(/^2 principal components.*keep 2 factors/);
    expect(withFlags(advice(withFactors(1)))).toMatch(/Try --factors 2/);
    expect(withFlags(advice(withFactors(3)))).toMatch(/Try --factors 2/);
  });
});

describe('short fits', () => {
  const { sample, truth } = simulatePanel(LOADINGS.slice(2), 61, { missing: 0.05 });
  const settings = { chains: 1, warmup: 220, draws: 30 };

  test.each(['stochastic', 'constant'])(
    'give the same bits in slices, with %s variances',
    (idiosyncratic) => {
      const problem = problemOf(sample, { factors: 2, idiosyncratic }, settings);
      const slices = [];
      let count = 0;
      while (!slices.at(-1)?.done)
        slices.push(decode(encode(advanceChain(problem, 0, slices.at(-1)?.state, () => ++count % 11 === 0))));
      const { state, draws, paths } = whole(problem, 0);
      expect(slices.flatMap((slice) => [...slice.draws])).toEqual([...draws[0]]);
      expect(slices.flatMap((slice) => slice.paths)).toEqual(paths);
      expect(slices.at(-1).state).toEqual(state);
    },
  );

  test('report the same labels after the chain itself swaps and flips its factors', () => {
    const problem = problemOf(sample, { factors: 2 }, settings);
    const sampler = new FactorSampler(problem, Random.from('labels'));
    sampler.step(0, 0);
    const saved = sampler.save();
    const loadings = saved.loadings.map(([first, second]) => [-second, first]);
    const swapped = new FactorSampler(problem, Random.from('labels'), {
      ...saved,
      loadings,
      rows: [...saved.rows.slice(0, 5), saved.rows[6], saved.rows[5]],
    });
    swapped.relabel();
    expect(swapped.parameters()).toEqual(sampler.parameters());
    expect(swapped.paths()[5]).toEqual(sampler.paths()[5]);
  });

  test('have default priors that follow the unit', () => {
    const decimal = {
      ...sample,
      unit: 'decimal',
      values: sample.values.map((values) => values.map((value) => value / 100)),
    };
    const [inPercent, inDecimals] = [sample, decimal].map((data) =>
      fitInProcess(problemOf(data, {}, { chains: 1, warmup: 200, draws: 1500 })),
    );
    inPercent.series
      .slice(0, 5)
      .forEach((series, i) =>
        expect((100 * inDecimals.series[i].mean[30]) / series.mean[30]).toBeCloseTo(1, 1),
      );
  });

  test('draw only the paths when every parameter is fixed', () => {
    const result = fitInProcess(problemOf(sample, { factors: 2 }, settings, { fixed: truth }));
    expect(result.draws.names).toEqual([]);
    expect(table(result, 'loadings').rows[0]).toEqual(['S0', 'Factor 1', 0.9, null, null]);
    expect(result.correlations.values.every((value) => Math.abs(value) < 1)).toBe(true);
  });

  test('judge no covariance that fixed loadings hold at zero', () => {
    const result = fitInProcess(problemOf(sample, {}, settings, { fixed: { 'loading[S0]': 0 } }));
    expect(table(result, 'last-covariances').rows[1].slice(0, 2)).toEqual(['cov[S0][S1]', 0]);
    expect(result.verdict.headline).not.toMatch(/cannot be judged/);
  });

  test('refuse a series that is the difference of two others, once the factors could explain all three', () => {
    const { sample: complete } = simulatePanel(LOADINGS.slice(2), 61);
    const [a, b] = complete.values;
    const crossed = {
      ...complete,
      values: complete.values.with(
        3,
        a.map((value, t) => value - b[t]),
      ),
    };
    expect(() => fitInProcess(problemOf(crossed, { factors: 2 }, settings))).toThrow(
      /"S0" and "S1" and "S3" move/,
    );
    expect(fitInProcess(problemOf(crossed, {}, settings)).parameters).toHaveLength(22);
  });

  test('survive a wild return, and warn of it', () => {
    const wild = { ...sample, values: sample.values.with(0, sample.values[0].with(-1, 5000)) };
    const { series, warnings } = fitInProcess(
      problemOf(wild, { factors: 2, mean: 'zero' }, { ...settings, chains: 4 }),
    );
    expect(series[0].mean.at(-1)).toBeGreaterThan(1000);
    expect(series[1].mean.at(-1)).toBeLessThan(10);
    expect(warnings.join()).toMatch(/Return 61 of "S0"/);
  });

  test('warn of stale prices', () => {
    const stale = { ...sample, values: sample.values.with(1, sample.values[1].slice().fill(0, 20, 30)) };
    expect(fitInProcess(problemOf(stale, {}, settings)).warnings.join()).toMatch(
      /"S1" stands still .* from return 21/,
    );
  });

  test('keep the sign that a prior asks for', () => {
    const result = fitInProcess(
      problemOf(sample, {}, settings, { priors: { 'loading[S1]': 'uniform(-3,0)' } }),
    );
    expect(result.parameters[1].upper).toBeLessThan(0);
    expect(result.parameters[2].estimate).toBeLessThan(0);
  });

  test('refuse as many factors as series, and a copied series', () => {
    expect(() => problemOf(sample, { factors: 5 }, settings)).toThrow(InputError);
    const copied = {
      ...sample,
      values: sample.values.with(
        4,
        sample.values[1].map((value) => -2 * value),
      ),
    };
    expect(() => fitInProcess(problemOf(copied, {}, settings))).toThrow(
      /"S1" and "S4" move exactly together/,
    );
  });
});
