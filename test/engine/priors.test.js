import { expect, test } from 'vitest';
import { describePrior, parsePrior, priorLogDensity, priorSupport } from '../../src/engine/models/priors.ts';
import { svParameterDefinitions } from '../../src/engine/models/shared/sv-parameters.ts';
import { constrain, logJacobian } from '../../src/engine/numerics/interval.ts';

const parameters = Object.fromEntries(
  svParameterDefinitions({ errors: 't', leverage: true }).map((parameter) => [parameter.name, parameter]),
);
const parse = (key, text) => parsePrior(parameters[key.replace('^2', '')], text, key.endsWith('^2'));

test.each([
  ['mu', 'normal(-1, 2)', -1],
  ['mu', 'uniform(-3,1)', -1],
  ['phi', 'beta(20,1.5)', (2 * 20) / 21.5 - 1],
  ['phi', 'uniform(0,5)', 0.5],
  ['sigma', 'Half-Normal(2)', 2 * Math.sqrt(2 / Math.PI)],
  ['sigma', 'normal(0,2)', 2 * Math.sqrt(2 / Math.PI)],
  ['sigma', 'lognormal(-1,0.5)', Math.exp(-1 + 0.125)],
  ['sigma^2', 'gamma(0.5,0.5)', Math.sqrt(2 / Math.PI)],
  ['sigma^2', 'inverse_gamma(1.5,4)', 4 / Math.sqrt(Math.PI)],
  ['sigma^2', 'uniform(0,9)', 2],
  ['nu', 'exponential(0.1)', 12],
  ['nu', 'gamma(3,2)', 3.5],
])('%s ~ %s integrates to one, with the right mean', (key, text, expectedMean) => {
  const parameter = parameters[key.replace('^2', '')];
  const prior = parse(key, text);
  const [logDensity, support] = [priorLogDensity(parameter, prior), priorSupport(parameter, prior)];
  const step = 0.01;
  let [mass, mean] = [0, 0];
  for (let free = -25; free < 25; free += step) {
    const value = constrain(support, free);
    const weight = step * Math.exp(logDensity(value) + logJacobian(support, free));
    mass += weight;
    mean += weight * value;
  }
  expect(mass).toBeCloseTo(1, 7);
  expect(mean).toBeCloseTo(expectedMean, 7);
});

test.each([
  ['phi', 'beta(-1,2)', /both shapes must be above zero/],
  ['phi', 'gamma(1,2)', /strictly between -1 and 1, so use one of normal.*beta\(a, b\)/],
  ['phi', 'uniform(2,3)', /no weight/],
  ['sigma', 'normal(-50,1)', /no weight/],
  ['sigma', 'beta(2,2)', /above 0/],
  ['mu', 'normal(0,0)', /sd must be above zero/],
  ['mu', 'normal(0)', /normal\(mean, sd\)/],
  ['mu', 'normal(0,)', /with numbers/],
  ['mu', 'cauchy(0,1)', /use one of/],
  ['mu', 'uniform(1,1)', /lower end/],
  ['nu^2', 'gamma(1,1)', /only a standard deviation/],
])('%s ~ %s is refused with its cause', (key, text, message) => {
  expect(() => parse(key, text)).toThrow(message);
});

test('a prior says which quantity has the law', () => {
  const described = Object.values(parameters).map((parameter) => describePrior(parameter, parameter.prior));
  expect(described).toEqual([
    'mu ~ normal(0, 100)',
    '(phi + 1)/2 ~ beta(5, 1.5)',
    'sigma ~ half-normal(1)',
    'nu − 2 ~ exponential(0.1)',
    '(rho + 1)/2 ~ beta(4, 4)',
  ]);
});
