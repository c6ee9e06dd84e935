import fc from 'fast-check';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { studentLaw } from '../../src/engine/laws/t/law.ts';
import { normalScore } from '../../src/engine/laws/tails.ts';
import { Dynamics } from '../../src/engine/models/copula-sv/dynamics.ts';
import { FactorScales } from '../../src/engine/models/copula-sv/sampler/factor-scales.ts';
import { CopulaMeasurement } from '../../src/engine/models/copula-sv/sampler/measurement.ts';
import { CopulaTarget } from '../../src/engine/models/copula-sv/sampler/target.ts';
import { initialGuide } from '../../src/engine/models/copula-sv/sampler/guide-tuning.ts';
import { unconstrained, logPriorAt, settingOf } from '../../src/engine/models/copula-sv/sampler/unknowns.ts';
import { NormalScores } from '../../src/engine/models/copula-sv/scores.ts';
import { logTilt } from '../../src/engine/models/copula-sv/sphere.ts';
import { normalLaw } from '../../src/engine/laws/normal/law.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { copulaDesign, denseDynamics } from '../support/copula.js';
import { expectDerivatives } from '../support/derivatives.js';

test('normal scores agree with the distribution functions, and invert', () => {
  const logs = (min, max) =>
    fc.integer({ min: 1000 * min, max: 1000 * max }).map((log) => Math.exp(log / 1000));
  fc.assert(
    fc.property(logs(-4, 9), logs(-5, 8), (excess, size) => {
      const nu = 2 + excess;
      fc.pre(studentLaw(nu).cdf(-size) > 1e-290);
      const margin = new NormalScores(nu);
      const score = margin.scoreOf(-size);
      expect(score / normalScore(studentLaw(nu), -size)).toBeCloseTo(1, 6);
      expect(margin.errorOf(score) / size).toBeCloseTo(-1, 8);
    }),
    { numRuns: 500 },
  );
});

test.each([2.5, 9, 200])('a series’ measurement has its five derivatives at nu = %s', (nu) => {
  const term = { excess: 3, pulls: Float64Array.of(-2, 1, 4, 0.5, 2) };
  const measurement = new CopulaMeasurement(Float64Array.of(0.7, 0, NaN, -6, 0.01), nu, term);
  expectDerivatives(measurement, Float64Array.of(0.2, -1, 3, 1.5, 0), 3);
});

const logNormal = (gap, covariance) => {
  const column = Matrix.columnVector(gap);
  const squares = column.transpose().mmul(inverse(covariance)).mmul(column).get(0, 0);
  return -0.5 * (squares + Math.log(determinant(covariance)) + gap.length * Math.log(2 * Math.PI));
};

function plainPathDensity(shape, { parameters, logVariances }) {
  const { transition, covariance, stationary } = denseDynamics(shape, parameters);
  const gaps = Matrix.from1DArray(logVariances.length / shape.rows, shape.rows, logVariances).subRowVector([
    ...parameters.mu,
  ]);
  const expected = gaps.mmul(transition.transpose());
  let sum = logNormal(gaps.getRow(0), stationary);
  for (let t = 1; t < gaps.rows; t++)
    sum += logNormal(
      gaps
        .getRowVector(t)
        .sub(expected.getRowVector(t - 1))
        .to1DArray(),
      covariance,
    );
  return sum;
}

/** Equations 2.3 to 2.5 of the thesis, and the Jacobians of the target's coordinates. */
function plainLogDensity({ shape, periods, returns, unknowns }, point) {
  const { assets, factors, rows } = shape;
  const { parameters, pole, logVariances, scores } = point;
  const root = Matrix.from1DArray(assets, assets, parameters.root);
  const copula = root.mmul(root.transpose());
  const shocks = determinant(denseDynamics(shape, parameters).covariance);
  let sum = plainPathDensity(shape, point) + ((periods - 1) / 2) * Math.log(shocks);
  unconstrained(unknowns, parameters).forEach((x, i) => (sum += logPriorAt(unknowns[i], x)));
  for (let i = 0; i < assets; i++)
    sum +=
      (assets + 2) * Math.log(root.get(i, i)) +
      logTilt(
        root.getRow(i).reduce((cosine, value, j) => cosine + value * pole[j], 0),
        assets,
      );
  for (let t = 0; t < periods; t++) {
    const h = logVariances.subarray(t * rows);
    const f = point.factors.subarray(t * factors, (t + 1) * factors);
    const weigh = (row, value) => {
      const error = value * Math.exp(-h[row] / 2);
      sum += studentLaw(parameters.nu[row]).logDensity(error) - h[row] / 2;
      return normalScore(studentLaw(parameters.nu[row]), error);
    };
    f.forEach((value, k) => weigh(assets + k, value));
    const exposures = new Matrix(assets, factors);
    const x = Array.from(returns.subarray(t * assets, (t + 1) * assets), (value, i) => {
      if (Number.isNaN(value)) return scores[t * assets + i];
      f.forEach((_, k) => exposures.set(i, k, parameters.loading[i * factors + k] * Math.exp(-h[i] / 2)));
      const score = weigh(
        i,
        f.reduce((rest, factor, k) => rest - parameters.loading[i * factors + k] * factor, value),
      );
      sum -= normalLaw.logDensity(score);
      return score;
    });
    sum += logNormal(x, copula);
    if (factors === 0) continue;
    const own = Matrix.diag(Array.from(f, (_, k) => Math.exp(-h[assets + k])));
    sum -= 0.5 * Math.log(determinant(exposures.transpose().mmul(inverse(copula)).mmul(exposures).add(own)));
  }
  return sum;
}

describe.each([
  { options: { factors: 0 }, assets: 2, periods: 6 },
  { options: { factors: 1 } },
  {
    options: { factors: 3, dynamics: 'independent' },
    assets: 4,
    fixed: { 'nu[y2]': 2.5, 'loading2[y1]': 0 },
  },
])('with %j', (given) => {
  const { problem, shape, periods, draw } = copulaDesign(given);
  const random = Random.from('density');
  const setting = settingOf(problem, problem.sample.values);
  const { point, returns } = draw(random);
  setting.returns.set(returns);
  const guide = initialGuide(
    point.logVariances.map((h) => h + random.normal()),
    shape.rows,
  );
  guide.scales.fill(0.8);
  const scales = new FactorScales(setting, problem.sample);
  const anchors = scales.logLengths(point.parameters.loading).map((log) => log + 0.05);
  const target = new CopulaTarget(setting, scales);
  const gradient = new Float64Array(target.size);

  test('a position stands for its point', () => {
    const copy = structuredClone(point);
    target.evaluate(target.enter(point, guide, anchors), gradient);
    target.leave(copy);
    for (const part of ['logVariances', 'factors', 'scores'])
      copy[part].forEach((value, i) => expect(value, part).toBeCloseTo(point[part][i], 8));
    copy.parameters.root.forEach((value, i) => expect(value).toBeCloseTo(point.parameters.root[i], 12));
  });

  test('the kernel’s density is the plain one, but for a constant', () => {
    const position = target.enter(point, guide, anchors);
    const gaps = [0, 1, 2].map(() => {
      const moved = structuredClone(point);
      const value = target.evaluate(
        position.map((x) => x + 0.3 * random.normal()),
        gradient,
      );
      target.leave(moved);
      const { loading } = moved.parameters;
      return value - plainLogDensity(setting, moved) - scales.weighAnchors(anchors, loading, loading.slice());
    });
    for (const gap of gaps) expect(gap).toBeCloseTo(gaps[0], 5);
  });

  test('its gradient is the numerical one', () => {
    const position = target.enter(point, guide, anchors);
    const moved = (i, step) =>
      target.evaluate(position.with(i, position[i] + step), new Float64Array(target.size));
    target.evaluate(position, gradient);
    gradient.forEach((slope, i) =>
      expect(slope, `coordinate ${i}`).toBeCloseTo((moved(i, 1e-5) - moved(i, -1e-5)) / 2e-5, 5),
    );
  });

  test('each row’s law given the others is that of the whole VAR', () => {
    const dynamics = new Dynamics(shape, point.parameters);
    const scratch = point.logVariances.slice();
    for (let row = 0; row < shape.rows; row++) {
      const prior = { diagonal: new Float64Array(periods), link: 0, covector: new Float64Array(periods) };
      const logVariances = point.logVariances.slice();
      dynamics.writeConditional(row, logVariances, scratch, prior);
      const both = () => [
        plainPathDensity(shape, { ...point, logVariances }),
        dynamics.logDensity(logVariances, scratch),
      ];
      const atZero = both();
      const path = prior.diagonal.map((_, t) => (logVariances[t * shape.rows + row] = random.normal()));
      const rise = path.reduce(
        (sum, h, t) =>
          sum + h * (prior.covector[t] - 0.5 * prior.diagonal[t] * h - prior.link * (path[t + 1] ?? 0)),
        0,
      );
      both().forEach((value, i) => expect(value - atZero[i]).toBeCloseTo(rise, 8));
    }
  });
});
