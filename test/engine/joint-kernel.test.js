// Holds the WebAssembly loops of the joint sampler to plain twins, written from the model's equations.
import fc from 'fast-check';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import * as layout from '../../src/engine/kernels/assembly/lib/joint-layout.ts';
import { JointArrays } from '../../src/engine/models/shared/joint-sampler/arrays.ts';
import { LatentPath } from '../../src/engine/models/shared/joint-sampler/latent-path.ts';
import { Random } from '../../src/engine/numerics/random.ts';

const LEVEL_PRIOR = { mean: 0.5, sd: 3 };
const number = (min, max) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
const cases = fc.record({
  periods: fc.integer({ min: 4, max: 24 }),
  seed: fc.nat(),
  parameters: fc.record({
    mu: number(-2, 2),
    phi: number(-0.9, 0.99),
    sigma: number(0.05, 1.5),
    nu: fc.oneof(fc.constant(Infinity), number(2.5, 40)),
    rho: fc.oneof(fc.constant(0), number(-0.95, 0.95)),
  }),
});

/** Long enough to cross the kernel's tiles, which the dense computations could not bear. */
const longCases = fc
  .tuple(cases, fc.oneof(fc.integer({ min: 125, max: 131 }), fc.integer({ min: 250, max: 2100 })))
  .map(([item, periods]) => ({ ...item, periods }));

function prepare({ periods, seed, parameters }) {
  const random = Random.from(seed);
  const fill = (draw) => Float64Array.from({ length: periods }, draw);
  const returns = fill(() => [NaN, 0][random.integer(8)] ?? 2 * random.normal());
  const [center, spread] = [fill(() => random.normal()), fill(() => 0.5 * random.uniform())];
  const path = new LatentPath(periods, LEVEL_PRIOR);
  path.setReturns(returns);
  path.setMoments(center, spread);
  path.logVariance.set(fill(() => random.normal()));
  path.mixing.set(fill(() => 4 * random.uniform() - 2));
  return { path, returns, center, spread, random, factoring: path.rebuild(parameters) };
}

const shape = (nu) => (nu + 1) / 2 - 1 / 3;
const cube = (w, nu) => (1 + w / Math.sqrt(9 * shape(nu))) ** 3;

function normalShock(error, w, nu) {
  return nu === Infinity ? error : error * Math.sqrt((2 * shape(nu) * cube(w, nu)) / (nu - 2 + error ** 2));
}

function logTransition({ mu, phi, sigma, rho }, h, t, z) {
  if (t === h.length - 1) return 0;
  const residual = h[t + 1] - mu - phi * (h[t] - mu) - (Number.isNaN(z) ? 0 : sigma * rho * z);
  return (-0.5 * residual ** 2) / (sigma ** 2 * (Number.isNaN(z) ? 1 : 1 - rho ** 2));
}

function plainDensity(parameters, h, t, y, w) {
  const { nu } = parameters;
  const error = y * Math.exp(-h[t] / 2);
  const penalty = nu === Infinity ? error ** 2 / 2 : ((nu + 1) / 2) * Math.log1p(error ** 2 / (nu - 2));
  return (
    (Number.isNaN(y) ? 0 : -h[t] / 2 - penalty) + logTransition(parameters, h, t, normalShock(error, w, nu))
  );
}

function plainApproximation(parameters, h, t, y, { arrays }) {
  const at = (array) => arrays[array][t];
  const z = Number.isNaN(y) ? NaN : at(layout.SHOCK_LEVEL) + at(layout.SHOCK_SLOPE) * h[t];
  return (
    at(layout.INFORMATION) * h[t] -
    (at(layout.CURVATURE) * h[t] ** 2) / 2 +
    logTransition(parameters, h, t, z)
  );
}

/** The precision and mean of a quadratic log density in `size` variables, from its values alone. */
function gaussianOf(logDensity, size) {
  const at = (...steps) => {
    const x = new Float64Array(size);
    for (const i of steps) x[i]++;
    return logDensity(x);
  };
  const precision = Matrix.zeros(size, size).apply(function (i, j) {
    this.set(i, j, at(i) + at(j) - at(i, j) - at());
  });
  const linear = Array.from({ length: size }, (_, i) => at(i) - at() + precision.get(i, i) / 2);
  return { precision, mean: inverse(precision).mmul(Matrix.columnVector(linear)).to1DArray() };
}

function logApproximation({ path, returns }, parameters, h) {
  const { mu, phi, sigma } = parameters;
  const start = (-0.5 * (1 - phi ** 2) * (h[0] - mu) ** 2) / sigma ** 2;
  return returns.reduce(
    (sum, y, t) => sum + plainApproximation(parameters, h, t, y, path.arrays.expansion.current),
    start,
  );
}

const expectClose = (actual, expected, tolerance = 1e-9) =>
  expect(Math.abs(actual - expected)).toBeLessThan(tolerance * (1 + Math.abs(expected)));

test('densities equal the model’s, and the excess is what the approximation lacks', () => {
  fc.assert(
    fc.property(cases, (item) => {
      const { path, returns } = prepare(item);
      const term = (array, t) => path.arrays.kernel.total(path.arrays.path.current.pointer, array, t, t + 1);
      returns.forEach((y, t) => {
        const exact = plainDensity(item.parameters, path.logVariance, t, y, path.mixing[t]);
        const approximate = plainApproximation(
          item.parameters,
          path.logVariance,
          t,
          y,
          path.arrays.expansion.current,
        );
        expectClose(term(layout.DENSITY, t), exact, 1e-12);
        expectClose(term(layout.EXCESS, t), exact - approximate);
      });
    }),
  );
});

test('a long path’s total is the sum of its periods’ densities, also amid noise', () => {
  fc.assert(
    fc.property(longCases, (item) => {
      const { path, returns, random } = prepare(item);
      const { logVariance: h, mixing, arrays } = path;
      const total = (from) =>
        arrays.kernel.total(arrays.path.current.pointer, layout.DENSITY, from, h.length);
      const sum = (from, term) => returns.reduce((all, y, t) => (t < from ? all : all + term(y, t)), 0);
      for (const from of [0, 1, 3]) {
        const plain = sum(from, (y, t) => plainDensity(item.parameters, h, t, y, mixing[t]));
        expectClose(total(from), plain, 1e-12);
      }
      const parameters = { ...item.parameters, nu: Infinity, rho: 0 };
      const noise = returns.map(() => Math.exp(8 * random.normal()));
      path.setNoise(noise);
      path.rebuild(parameters);
      const amidNoise = (y, t) => {
        const variance = noise[t] + Math.exp(h[t]);
        const own = Number.isNaN(y) ? 0 : -0.5 * (Math.log(variance) + y ** 2 / variance);
        return own + logTransition(parameters, h, t, 0);
      };
      expectClose(total(0), sum(0, amidNoise), 1e-12);
    }),
    { numRuns: 30 },
  );
});

test('a return that overflows its density leaves no finite total', () => {
  const item = { periods: 40, seed: 1, parameters: { mu: 0, phi: 0.9, sigma: 0.3, nu: 5, rho: 0 } };
  for (const t of [0, 17, 39]) {
    const { path, returns } = prepare(item);
    path.setReturns(returns.fill(1e200, t, t + 1));
    path.rebuild(item.parameters);
    expect(path.holdInnovations(item.parameters)).toBeNaN();
  }
});

test('with no spread, the expansion has the density’s own slope and curvature', () => {
  fc.assert(
    fc.property(cases, (item) => {
      const { path, returns, center } = prepare(item);
      const parameters = { ...item.parameters, sigma: Infinity, rho: 0 };
      path.setMoments(center, new Float64Array(item.periods));
      path.rebuild(item.parameters);
      const { arrays } = path.arrays.expansion.current;
      const step = 1e-3;
      returns.forEach((y, t) => {
        const [below, at, above] = [-step, 0, step].map((d) =>
          plainDensity(parameters, [center[t] + d], 0, y, 0),
        );
        const curvature = arrays[layout.CURVATURE][t];
        expectClose(curvature, (2 * at - below - above) / step ** 2, 1e-5);
        expectClose(
          arrays[layout.INFORMATION][t] - curvature * center[t],
          (above - below) / (2 * step),
          1e-5,
        );
        if (Number.isNaN(y) || item.parameters.rho === 0) return;
        const shock = normalShock(y * Math.exp(-(center[t] + step) / 2), path.mixing[t], parameters.nu);
        expectClose(
          arrays[layout.SHOCK_LEVEL][t] + arrays[layout.SHOCK_SLOPE][t] * (center[t] + step),
          shock,
          1e-5,
        );
      });
    }),
  );
});

test('the factored path and level equal the dense Gaussian', () => {
  fc.assert(
    fc.property(cases, (item) => {
      const { periods, parameters } = item;
      const prepared = prepare(item);
      const { kernel, expansion, gaussian, path, noise } = prepared.path.arrays;
      const withLevel = gaussianOf((x) => {
        const mu = x[periods];
        const prior = -0.5 * ((mu - LEVEL_PRIOR.mean) / LEVEL_PRIOR.sd) ** 2;
        return prior + logApproximation(prepared, { ...parameters, mu }, x.subarray(0, periods));
      }, periods + 1);
      expectClose(prepared.factoring.level.mean, withLevel.mean[periods], 1e-6);
      expectClose(prepared.factoring.level.sd ** 2, inverse(withLevel.precision).get(periods, periods), 1e-6);

      const { precision, mean } = gaussianOf((h) => logApproximation(prepared, parameters, h), periods);
      const logJacobian = kernel.factorPath(expansion.current.pointer, gaussian.current.pointer);
      expectClose(logJacobian, -0.5 * Math.log(determinant(precision)), 1e-7);
      prepared.path.holdInnovations(parameters);
      const gap = Matrix.columnVector(mean.map((m, t) => prepared.path.logVariance[t] - m));
      expectClose(Math.hypot(...noise) ** 2, gap.dot(precision.mmul(gap)), 1e-7);
      kernel.unwhiten(gaussian.current.pointer, parameters.mu, noise.byteOffset, path.trial.pointer);
      path.trial.arrays[layout.LOG_VARIANCE].forEach((h, t) => expectClose(h, prepared.path.logVariance[t]));
    }),
    { numRuns: 40 },
  );
});

test('across tiles, the factoring is still that of the quadratic approximation', () => {
  fc.assert(
    fc.property(longCases, (item) => {
      const { parameters } = item;
      const prepared = prepare(item);
      const { kernel, expansion, gaussian, path, noise } = prepared.path.arrays;
      const logDensityAt = (mu, innovations) => {
        noise.set(innovations);
        kernel.unwhiten(gaussian.current.pointer, mu, noise.byteOffset, path.trial.pointer);
        return logApproximation(prepared, { ...parameters, mu }, path.trial.arrays[layout.LOG_VARIANCE]);
      };
      const normals = noise.map(() => prepared.random.normal());
      const zeros = noise.map(() => 0);
      const peak = logDensityAt(parameters.mu, zeros);
      for (const innovations of [normals, normals.map((u) => -u)])
        expectClose(peak - logDensityAt(parameters.mu, innovations), Math.hypot(...normals) ** 2 / 2);

      const logPrior = (mu) => -0.5 * ((mu - LEVEL_PRIOR.mean) / LEVEL_PRIOR.sd) ** 2;
      const { precision, mean } = gaussianOf(([mu]) => logPrior(mu) + logDensityAt(mu, zeros), 1);
      expectClose(prepared.factoring.level.mean, mean[0], 1e-6);
      expectClose(prepared.factoring.level.sd ** -2, precision.get(0, 0), 1e-6);
      const logDeviations = gaussian.current.arrays[layout.DEVIATION].reduce(
        (sum, d) => sum + Math.log(d),
        0,
      );
      expectClose(
        kernel.factorPath(expansion.current.pointer, gaussian.current.pointer),
        logDeviations,
        1e-12,
      );
    }),
    { numRuns: 30 },
  );
});

test('blocks are proposed from the dense Gaussian given their knots', () => {
  fc.assert(
    fc.property(cases, fc.uniqueArray(fc.nat(23), { maxLength: 3 }), (item, places) => {
      const { periods, parameters } = item;
      const prepared = prepare(item);
      const { kernel, gaussian, path, noise, scratch } = prepared.path.arrays;
      const held = prepared.path.logVariance;
      const inner = places.filter((t) => t < periods).sort((a, b) => a - b);
      const knots = [-1, ...inner, periods];
      const free = [...held.keys()].filter((t) => !inner.includes(t));
      const propose = (impulse) => {
        noise.forEach((_, t) => (noise[t] = t === impulse ? 1 : 0));
        const [factored, current, trial] = [gaussian.current, path.current, path.trial].map((g) => g.pointer);
        kernel.startPath(factored, parameters.mu, noise.byteOffset, trial);
        for (let i = 1; i < knots.length; i++)
          kernel.bridge(factored, current, trial, scratch.byteOffset, knots[i - 1], knots[i]);
        const proposed = path.trial.arrays[layout.LOG_VARIANCE];
        expect(inner.map((t) => proposed[t])).toEqual(inner.map((t) => held[t]));
        return free.map((t) => proposed[t]);
      };
      // A proposal is linear in the normal draws, so its responses to each give its covariance.
      const centre = propose(-1);
      const responses = new Matrix([...held.keys()].map(propose)).subRowVector(centre);
      const given = (block) => held.map((h, t) => block[free.indexOf(t)] ?? h);
      const dense = gaussianOf((block) => logApproximation(prepared, parameters, given(block)), free.length);
      centre.forEach((h, i) => expectClose(h, dense.mean[i], 1e-7));
      const product = responses.transpose().mmul(responses).mmul(dense.precision);
      expect(product.sub(Matrix.eye(free.length)).norm()).toBeLessThan(1e-7);
    }),
    { numRuns: 60 },
  );
});

test('after block moves, a path’s kept terms are those of its log-variances', () => {
  const count = { accepted: 0, proposed: 0 };
  fc.assert(
    fc.property(cases, (item) => {
      const { periods, parameters } = item;
      const { path, random } = prepare(item);
      const { kernel, path: paths } = path.arrays;
      const terms = () =>
        [layout.DENSITY, layout.EXCESS]
          .flatMap((array) =>
            [...path.mixing.keys()].map((t) => kernel.total(paths.current.pointer, array, t, t + 1)),
          )
          .concat(...path.volatility());
      path.updateBlocks(parameters, [-1, 0, 1, periods - 1, periods], random, count);
      path.updateBlocks(parameters, [-1, 2, periods], random, count);
      const kept = terms();
      path.rebuild(parameters);
      expect(kept).toEqual(terms());
    }),
  );
  expect(count.accepted).toBeGreaterThan(0);
  expect(count.accepted).toBeLessThan(count.proposed);
});

test('the mixing update takes the same decisions as its plain twin', () => {
  const heavy = cases.filter(({ parameters }) => parameters.nu !== Infinity && parameters.rho !== 0);
  fc.assert(
    fc.property(heavy, (item) => {
      const { parameters } = item;
      const { path, returns, random } = prepare(item);
      const twin = new Random(random.state);
      const proposals = returns.map(() => twin.normal());
      const logWeight = (w, t) =>
        shape(parameters.nu) * (Math.log(cube(w, parameters.nu)) - cube(w, parameters.nu)) +
        w ** 2 / 2 +
        plainDensity(parameters, path.logVariance, t, returns[t], w);
      const expected = path.mixing.map((w, t) =>
        Math.log(twin.uniform()) < logWeight(proposals[t], t) - logWeight(w, t) ? proposals[t] : w,
      );
      const count = { accepted: 0, proposed: 0 };
      path.updateMixing(parameters, random, count);
      expect([...path.mixing]).toEqual([...expected]);
      expect(count.accepted).toBe(expected.filter((w, t) => w === proposals[t]).length);
    }),
  );
});

test('the vector exp agrees with Math.exp over the range of doubles', () => {
  const { kernel, path } = new JointArrays(20_001);
  const [logVariance, scale] = path.current.arrays;
  logVariance.forEach((_, i) => (logVariance[i] = (i - 10_000) * 0.14));
  kernel.rescale(path.current.pointer);
  const errors = scale.map((value, i) => Math.abs(value / Math.exp(-logVariance[i] / 2) - 1));
  expect(Math.max(...errors)).toBeLessThan(1e-15);
});

test('bulk draws are the stream’s own, tail included', () => {
  const { bulk, noise } = new JointArrays(50_001);
  const [fast, plain] = [Random.from('bulk'), Random.from('bulk')];
  bulk.normals(fast, noise, noise.length);
  expect(noise.some((value) => Math.abs(value) > 3.7)).toBe(true);
  expect(noise.every((value) => Math.abs(value - plain.normal()) < 1e-14)).toBe(true);
  bulk.uniforms(fast, noise, noise.length);
  expect(noise.every((value) => value === plain.uniform())).toBe(true);
  expect(fast.state).toEqual(plain.state);
});
