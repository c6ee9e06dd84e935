// Joint-distribution tests of the Gibbs samplers of the Gaussian state-space models.
import { expect, test } from 'vitest';
import { formOf as factorForm } from '../../src/engine/models/state-space/dynamic-factor/form.ts';
import { dynamicFactor } from '../../src/engine/models/state-space/dynamic-factor/model.ts';
import { randomWalks } from '../../src/engine/models/state-space/gaussian/random-walks.ts';
import { GibbsSampler } from '../../src/engine/models/state-space/gaussian/sampler.ts';
import { localLevel } from '../../src/engine/models/state-space/local-level/model.ts';
import { tvpRegression } from '../../src/engine/models/state-space/tvp-regression/model.ts';
import { GEWEKE_LIMIT, jointDistributionTest } from '../support/geweke.js';

const PERIODS = 6;
const law = (name, ...values) => ({ law: name, arguments: values });

const DRAW = {
  normal: (random, mean, sd) => mean + sd * random.normal(),
  uniform: (random, from, to) => from + (to - from) * random.uniform(),
  'half-normal': (random, scale) => scale * Math.abs(random.normal()),
  gamma: (random, shape, rate) => random.gamma(shape) / rate,
  'inverse-gamma': (random, shape, scale) => scale / random.gamma(shape),
  beta(random, a, b) {
    const [first, second] = [a, b].map((shape) => random.gamma(shape));
    return (2 * first) / (first + second) - 1;
  },
};

function drawValues(priors, fixed, random) {
  const drawn = Object.entries(priors).map(([name, prior]) => {
    const value = DRAW[prior.law](random, ...prior.arguments);
    return [name, prior.squared ? Math.sqrt(value) : value];
  });
  return { ...fixed, ...Object.fromEntries(drawn) };
}

const periods = (at) => Float64Array.from({ length: PERIODS }, (_, t) => at(t));

/** A proper start takes the place of the flat one, from which nothing can be drawn. */
function walkCase(model, regressors, priors, fixed = {}) {
  const names = ['Y', ...regressors.map((_, j) => `X${j}`)];
  const definitions = model.parameters({}, { names });
  const [, ...walks] = definitions.map(({ name }) => name);
  const start = { means: walks.map(() => 0.5), variances: walks.map(() => 0.8) };
  return {
    priors,
    fixed,
    states: walks.length,
    drawPath(values, random) {
      const path = walks.map(() => 0.5 + Math.sqrt(0.8) * random.normal());
      for (let i = 0; path.length < PERIODS * walks.length; i++)
        path.push(path[i] + values[walks[i % walks.length]] * random.normal());
      return path;
    },
    drawData: ({ noise }, path, random) => [
      periods((t) =>
        t === 2
          ? NaN
          : regressors.reduce(
              (sum, x, j) => sum + x[t] * path[t * walks.length + j + 1],
              path[t * walks.length] + noise * random.normal(),
            ),
      ),
    ],
    formOf: (data) => randomWalks({ names, values: [...data, ...regressors] }, definitions, start),
  };
}

function factorCase(fixed = {}) {
  const [options, names] = [{ factors: 2 }, ['A', 'B', 'C']];
  const priorOf = ({ name, lower }) => {
    if (name.startsWith('phi')) return law('beta', 4, 2);
    return lower === 0 ? law('gamma', 5, 5) : law('normal', 0.4, 0.7);
  };
  const free = dynamicFactor.parameters(options, { names }).filter(({ name }) => !(name in fixed));
  return {
    priors: Object.fromEntries(free.map((definition) => [definition.name, priorOf(definition)])),
    fixed,
    states: 2,
    drawPath({ phi1, phi2 }, random) {
      const phis = [phi1, phi2];
      const path = phis.map((phi) => random.normal() / Math.sqrt(1 - phi * phi));
      for (let i = 0; path.length < 2 * PERIODS; i++) path.push(phis[i % 2] * path[i] + random.normal());
      return path;
    },
    drawData: (values, path, random) =>
      names.map((name, i) =>
        periods((t) =>
          t === i + 1
            ? NaN
            : values[`mean[${name}]`] +
              values[`loading[${name}]`] * path[2 * t] +
              (values[`loading2[${name}]`] ?? 0) * path[2 * t + 1] +
              values[`noise[${name}]`] * random.normal(),
        ),
      ),
    formOf: (values) => factorForm({ options, sample: { names, values } }),
  };
}

function largestScore(
  name,
  { priors, fixed, states, drawPath, drawData, formOf },
  smoother,
  plant = (form) => form,
) {
  // It has been told that independent proposals often do well, so that both kinds are tested.
  const size = formOf(drawData({}, [], { normal: () => 0 })).collapsed.filter((own) => own in priors).length;
  const proposal = {
    center: new Float64Array(size).fill(-0.5),
    factor: Float64Array.from({ length: size * size }, (_, i) => (i % (size + 1) === 0 ? 0.5 : 0)),
    ...{ logStep: 0, independentShare: 0.5, history: [], tried: 0, taken: 0 },
  };
  return jointDistributionTest({
    name,
    draw(random) {
      const values = drawValues(priors, fixed, random);
      const path = drawPath(values, random);
      return { values, path, data: drawData(values, path, random) };
    },
    chain:
      ({ values, data }, random) =>
      () => {
        const choices = { priors, fixed, settings: { smoother } };
        const sampler = new GibbsSampler(plant(formOf(data)), choices, random, { values, proposal });
        sampler.step(0, 0);
        const free = sampler.parameters();
        values = { ...fixed, ...Object.fromEntries(Object.keys(priors).map((own, i) => [own, free[i]])) };
        const draw = { values, path: sampler.path, data };
        data = drawData(values, sampler.path, random);
        return draw;
      },
    statistics({ values, path, data }) {
      const figures = Object.fromEntries(Object.keys(priors).map((own) => [own, values[own]]));
      for (let k = 0; k < states; k++) {
        figures[`state ${k}`] = path[k];
        figures[`step ${k}`] = path[4 * states + k] - path[3 * states + k];
        figures[`state ${k} with the data`] = path[k] * data.at(-1)[0];
      }
      figures['states together'] = path[0] * path[states - 1];
      return Object.fromEntries(
        Object.entries(figures).flatMap(([own, value]) => [
          [own, Math.atan(value)],
          [`${own} squared`, Math.atan(value) ** 2],
        ]),
      );
    },
    chains: 400,
    sweeps: 10,
    directDraws: 6000,
  });
}

const x = Float64Array.of(1.5, -0.4, 0.9, -1.2, 0.3, 2);
const level = walkCase(localLevel, [], {
  noise: { ...law('inverse-gamma', 4, 2), squared: true },
  sigma: law('half-normal', 0.8),
});
const beta = walkCase(tvpRegression, [x], {
  noise: law('gamma', 4, 6),
  'sigma[Y]': law('half-normal', 0.5),
  'sigma[X0]': law('uniform', 0.2, 1.2),
});
const constantAlpha = walkCase(
  tvpRegression,
  [x],
  { noise: law('gamma', 4, 6), 'sigma[X0]': law('half-normal', 0.5) },
  { 'sigma[Y]': 0 },
);

test.each([
  ['local level', level, 'fastest'],
  ['regression', beta, 'de-jong-shephard'],
  ['regression with a constant alpha', constantAlpha, 'mmp'],
  ['dynamic factor', factorCase(), 'cfa'],
  ['dynamic factor, partly fixed', factorCase({ 'loading[B]': 0, 'loading2[C]': 0.5, 'mean[A]': 1 }), 'ffbs'],
])('%s: the sampler keeps the joint distribution', (name, own, smoother) => {
  const worst = largestScore(name, own, smoother);
  expect(worst.z, worst.statistic).toBeLessThan(GEWEKE_LIMIT);
});

/** Replaces one of the conditional draws' tools by a faulty one. */
const misdrawn = (tool, faulty) => (form) => ({
  ...form,
  drawGivenPath(unknowns, path, random) {
    const sound = unknowns[tool].bind(unknowns);
    unknowns[tool] = (...given) => faulty(sound, ...given);
    form.drawGivenPath(unknowns, path, random);
  },
});

test.each([
  [
    'a variance without its Jacobian',
    level,
    misdrawn('drawDeviation', (draw, name, count, ...rest) => draw(name, count + 1, ...rest)),
  ],
  [
    'deviations taken for variances in the filter',
    beta,
    (form) => ({ ...form, system: (values) => form.system({ ...values, noise: Math.sqrt(values.noise) }) }),
  ],
  [
    'shifts and scalings that ignore the priors',
    factorCase(),
    misdrawn('logPrior', (prior, ...given) => (prior(...given) === -Infinity ? -Infinity : 0)),
  ],
])('the test catches %s', (name, own, plant) => {
  expect(largestScore(name, own, 'fastest', plant).z).toBeGreaterThan(GEWEKE_LIMIT);
});
