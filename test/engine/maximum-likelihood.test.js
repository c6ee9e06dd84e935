import { expect, test } from 'vitest';
import { maximumLikelihood } from '../../src/engine/models/shared/estimation/maximum-likelihood.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean } from '../../src/engine/numerics/statistics.ts';

const definitions = [{ name: 'mean' }, { name: 'sd', lower: 0 }];

test.each([1e-4, 1, 50])('a normal sample of size %d has its closed-form estimates and errors', (unit) => {
  const random = Random.from('normal sample');
  const data = Float64Array.from({ length: 400 }, () => unit * (0.3 + random.normal()));
  const logLikelihood = ({ mean, sd }) =>
    data.reduce((sum, x) => sum - Math.log(sd) - ((x - mean) / sd) ** 2 / 2, 0);
  const fit = maximumLikelihood({
    definitions,
    fixed: {},
    starts: [{ mean: 0, sd: 3 * unit }],
    logLikelihood,
  });
  const sd = Math.sqrt(mean(data.map((x) => (x - mean(data)) ** 2)));
  expect(fit.verdict.level).toBe('good');
  expect(fit.values.mean / sd).toBeCloseTo(mean(data) / sd, 3);
  expect(fit.values.sd / sd).toBeCloseTo(1, 3);
  expect(fit.parameters[0].sd / sd).toBeCloseTo(1 / Math.sqrt(400), 4);
  expect(fit.parameters[1].sd / sd).toBeCloseTo(1 / Math.sqrt(800), 4);
});

test('errors allow for correlation between the estimates', () => {
  const logLikelihood = ({ a, b }) => -(a * a - 1.8 * a * b + b * b) / (2 * 0.19);
  const problem = {
    definitions: [{ name: 'a' }, { name: 'b' }],
    fixed: {},
    starts: [{ a: 3, b: -2 }],
    logLikelihood,
  };
  for (const { sd } of maximumLikelihood(problem).parameters) expect(sd).toBeCloseTo(1, 5);
});

test('a maximum at a bound gets no standard error, and the verdict says why', () => {
  const logLikelihood = ({ mean, sd }) => -((mean - 1) ** 2) / 2 - 30 * sd;
  const fit = maximumLikelihood({ definitions, fixed: {}, starts: [{ mean: 0, sd: 1 }], logLikelihood });
  expect(fit.verdict).toMatchObject({ level: 'caution', headline: 'The data do not pin down sd' });
  expect(fit.parameters[0].sd).toBeCloseTo(1, 5);
  expect(fit.parameters[1].sd).toBeUndefined();
});

test('with every parameter fixed it only evaluates', () => {
  const fit = maximumLikelihood({
    definitions,
    fixed: { mean: 2, sd: 3 },
    starts: [],
    logLikelihood: (v) => v.mean * v.sd,
  });
  expect(fit).toMatchObject({ logLikelihood: 6, verdict: { headline: 'Evaluated' } });
});

test('a ridge is not a clear maximum', () => {
  const shares = ['a', 'b'].map((name) => ({ name, lower: 0, upper: 1 }));
  const logLikelihood = ({ a, b }) => -200 * (a + b - 1) ** 2;
  const fit = maximumLikelihood({
    definitions: shares,
    fixed: {},
    starts: [{ a: 0.3, b: 0.5 }],
    logLikelihood,
  });
  expect(fit.verdict.headline).toBe('The data do not pin down a, b');
});
