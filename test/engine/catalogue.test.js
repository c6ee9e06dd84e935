import { globSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assignments } from '../../src/cli/values.ts';
import { findModel, models } from '../../src/engine/models/catalogue.ts';
import { fitParameters } from '../../src/engine/fitting/fit.ts';
import { namedSeries } from '../../src/engine/models/shared/returns/pairs.ts';
import { buildProblem, modelOptions } from '../../src/engine/models/problem.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { forecastFan } from '../../src/engine/risk/forecast.ts';
import { garchReturns } from '../risk/support.js';
import { sampleOf } from '../support/samples.js';

test('no source outside the models’ folders names a model or imports from its folder', () => {
  const root = join(import.meta.dirname, '..', '..', 'src');
  const isInFolder = (path) => /^engine[\\/]models[\\/](?!shared[\\/])[^\\/]+[\\/]/.test(path);
  // A name that is a whole string, or starts a variant such as 'sv+t'. Words about a model are free.
  const naming = new RegExp(`['"](${models.map(({ name }) => name).join('|')})['"+]`);
  const knowing = globSync('**/*.{ts,tsx}', { cwd: root }).filter((path) => {
    if (isInFolder(path)) return false;
    const text = readFileSync(join(root, path), 'utf8');
    const imported = Array.from(text.matchAll(/from '(\.[^']+)'/g), ([, from]) =>
      relative(root, join(root, dirname(path), from)),
    );
    return naming.test(text) || imported.some(isInFolder);
  });
  expect(knowing.sort()).toEqual([
    join('engine', 'models', 'catalogue.ts'),
    join('workspace', 'models', 'sets.ts'),
  ]);
});

test.each(models)('$name forecasts risk if it observes returns, and has outlooks otherwise', (model) => {
  const ofReturns = model.observes === 'returns';
  expect([Boolean(model.forecaster), Boolean(model.outlooks)]).toEqual([ofReturns, !ofReturns]);
});

describe('parameter uncertainty', () => {
  function fitOf({ name, methods, series, minObservations }) {
    const returns = Array.from({ length: series.min }, (_, seed) =>
      garchReturns(minObservations + 20, { seed }),
    );
    const settings = methods[0].kind === 'mcmc' ? { chains: 1, warmup: 10, draws: 10 } : {};
    const problem = buildProblem({ model: name, settings }, sampleOf(...returns));
    const fit = fitParameters(problem);
    const free = fit.parameters.filter(({ fixed }) => !fixed);
    const withDrawsAt = (share) => ({
      ...fit,
      draws: {
        names: free.map((parameter) => parameter.name),
        values: free.map(({ estimate }) => [new Float64Array(2).fill(share * estimate)]),
      },
    });
    return { problem, withDrawsAt };
  }

  test.each(models.filter(({ methods }) => methods.some(({ kind }) => kind === 'mcmc')))(
    '$name says that it mixes draws only if they bear on its forecasts',
    (model) => {
      const { problem, withDrawsAt } = fitOf(model);
      const [first, second] = [1, 0.99]
        .map(withDrawsAt)
        .map((fit) =>
          model.outlooks
            ? model.outlooks(problem, fit, 1)[0].periods[0].sd
            : model.forecaster(problem, fit, Random.from(1)).predict().covariance[0],
        );
      expect(first).toBeGreaterThan(0);
      expect(first !== second).toBe(Boolean(model.mixesDraws));
    },
  );

  test.each([
    ['local-level', true],
    ['garch', false],
  ])('a forecast of %s from a fit with draws claims it: %s', (name, claim) => {
    const { problem, withDrawsAt } = fitOf(findModel(name));
    expect(forecastFan(problem, withDrawsAt(1), { horizon: 1, returns: 'log' }).parameterUncertainty).toBe(
      claim,
    );
  });
});

describe('with awkward column names', () => {
  const names = ['NYSE:A', 'B', 'NYSE', 'A:B', 'Gold (USD), spot', 'x[1][2]', 'EUR=X'];

  test.each(models.filter(({ series }) => series.max >= names.length))(
    'the parameters of $name differ, can be typed, and give the columns back',
    (model) => {
      const parameters = model.parameters(modelOptions(model), { names }).map(({ name }) => name);
      expect(new Set(parameters).size).toBe(parameters.length);
      for (const name of parameters) {
        expect(name).toMatch(/^[a-z]+\d*(\[.+\])?$/);
        expect(assignments(String, '')(`${name}=beta(2,3),last=1`)).toEqual({
          [name]: 'beta(2,3)',
          last: '1',
        });
      }
      expect(namedSeries(parameters)).toEqual(parameters.some((name) => name.includes('[')) ? names : []);
    },
  );
});
