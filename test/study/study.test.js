import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { displayed } from '../../src/views/table.ts';
import { studyTables, studyVerdict } from '../../src/views/study/sections.ts';
import { freeNames } from '../../src/engine/fitting/driver.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { planStudy } from '../../src/engine/study/plan.ts';
import { labelledLike, replicate, replicationSeed } from '../../src/engine/study/replicate.ts';
import { performanceOf, summariseStudy } from '../../src/engine/study/summary.ts';

import { Study } from '../../src/workspace/study/study.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { until } from '../support/cli.js';
import { flagged } from '../support/messages.js';
import { sampleOf } from '../support/samples.js';

const fixed = { mu: 0, phi: 0.9, sigma: 0.4 };
const settings = { chains: 1, warmup: 100, draws: 100 };
const request = { fixed, settings, length: 150, replications: 4, methods: ['joint', 'grid'] };

test('the figures of a worked case', () => {
  const estimates = [
    { estimate: 1, lower: 0, upper: 1.5 },
    { estimate: 3, lower: 1, upper: 4 },
    { estimate: 5 },
  ];
  expect(performanceOf(estimates, 2)).toMatchObject({
    fits: 3,
    bias: 1,
    sd: 2,
    rmse: Math.sqrt(11 / 3),
    intervals: 2,
    coverage: 0.5,
  });
});

test('the mean square is the squared bias plus the variance', () => {
  const values = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 2 });
  fc.assert(
    fc.property(values, fc.integer({ min: -9, max: 9 }), (estimates, truth) => {
      const { rmse, rmseMcse, bias, sd, fits } = performanceOf(
        estimates.map((estimate) => ({ estimate })),
        truth,
      );
      expect(rmse ** 2).toBeCloseTo(bias ** 2 + (sd ** 2 * (fits - 1)) / fits, 6);
      expect(rmseMcse).toBeGreaterThanOrEqual(0);
    }),
  );
});

test.each(['bias', 'rmse', 'coverage'])(
  'the Monte Carlo error of %s is its spread from study to study',
  (figure) => {
    const random = Random.from('studies');
    const draw = () => {
      const estimate = 0.7 + random.normal();
      return { estimate, lower: estimate - 1.96, upper: estimate + 1.96 };
    };
    const studies = Array.from({ length: 1000 }, () => performanceOf(Array.from({ length: 200 }, draw), 0));
    const spread = Math.sqrt(variance(studies.map((study) => study[figure])));
    expect(Math.abs(mean(studies.map((study) => study[`${figure}Mcse`])) / spread - 1)).toBeLessThan(0.1);
  },
);

test('a replication is the fit of a simulation with its seed', () => {
  const design = planStudy({ ...request, known: ['mu'] });
  const seed = replicationSeed(design.seed, 2);
  const sample = sampleOf(simulateModel({ fixed, seed }, request.length)[0].values);
  const { parameters } = fitInProcess(buildProblem({ settings, seed, fixed: { mu: 0 } }, sample));
  const figures = ({ estimate, lower, upper }) => [estimate, lower, upper];
  expect(replicate(design, 2, 0).estimates.map(figures)).toEqual(parameters.slice(1).map(figures));
});

test('simulated measures reach the fit', () => {
  const measure = { 'intercept[rv]': 1, 'slope[rv]': 1, 'noise[rv]': 0.3 };
  const known = ['mu', 'phi', 'sigma', 'slope[rv]', 'noise[rv]'];
  const options = { measures: ['rv'] };
  const design = planStudy({
    options,
    fixed: { ...fixed, ...measure },
    known,
    length: 300,
    methods: ['grid'],
  });
  const [{ estimate, sd }] = replicate(design, 0, 0).estimates;
  expect(sd).toBeLessThan(0.15);
  expect(Math.abs(estimate - 1)).toBeLessThan(4 * sd);
});

test('failures are counted and left out, and doubtful fits are counted and kept', () => {
  const design = planStudy({ ...request, known: ['mu', 'phi'] });
  const failed = replicate({ ...design, length: 5 }, 0, 0);
  const fit = (estimate, doubt) => ({ estimates: [{ estimate }], doubt });
  const outcomes = [
    [failed, failed],
    [fit(0.5), failed],
    [fit(0.7, 'No maximum'), fit(0.4)],
  ];
  const summary = summariseStudy(
    design,
    outcomes.map((row) => row.map((own) => ({ ...own, cpuSeconds: 1 }))),
  );
  expect(summary.methods).toMatchObject([
    { fits: 2, failed: 1, doubtful: 1 },
    { fits: 1, failed: 2, doubtful: 0 },
  ]);
  expect(summary.performance).toMatchObject([{ method: 'joint', mean: 0.6 }]);
  expect(summary.warnings[0]).toMatch(/^joint failed in 1 of 3 .* too short/);
  const shown = [
    studyTables({ ...summary, design }).map((table) => displayed(table)),
    studyVerdict({ ...summary, design }),
  ];
  expect(JSON.stringify(shown)).not.toMatch(/NaN|undefined/);
});

test('factors are compared with the true ones whatever their signs and order', () => {
  const series = ['A', 'B', 'C', 'D', 'E'];
  const model = { model: 'factor-sv', options: { factors: 2 } };
  const sample = {
    names: series,
    unit: 'percent',
    values: series.map((name) => {
      const random = Random.from(name);
      return Float64Array.from({ length: 200 }, () => random.normal());
    }),
  };
  const problem = buildProblem(model, sample);
  const names = freeNames(problem);
  const random = Random.from('truth');
  const truth = names.map((name) => (name.startsWith('loading') ? random.normal() : random.uniform()));
  const other = { 'loading[': 'loading2[', 'loading2[': 'loading[', 1: '2', 2: '1' };
  const swapped = (name) => name.replace(/loading2?\[|[12]$/, (part) => other[part]);
  const estimates = names.map((name) => {
    const estimate = (name.startsWith('loading2') ? -1 : 1) * truth[names.indexOf(swapped(name))];
    return { estimate, lower: estimate - 1, upper: estimate + 1 };
  });
  expect(estimates.map(({ estimate }) => estimate)).not.toEqual(truth);
  expect(labelledLike(truth, estimates, problem)).toEqual(
    truth.map((estimate) => ({ estimate, lower: estimate - 1, upper: estimate + 1 })),
  );
});

test.each([
  [{ fixed: { mu: 0 } }, 'Add --fix phi=...,sigma=...'],
  [{ length: 5 }, '--length of at least'],
  [{ replications: 1 }, '--replications must be'],
  [{ methods: ['joint', 'nope'] }, 'no method "nope"'],
  [{ known: ['rho'] }, 'the parameters are mu, phi, sigma'],
  [{ known: ['mu', 'phi', 'sigma'] }, 'nothing to estimate'],
  [{ methods: ['grid'] }, 'No method of this study takes --chains'],
  [{ methods: ['grid'], settings: {}, priors: { phi: 'beta(20,1.5)' } }, 'uses priors'],
  [
    { options: { errors: 'ged' }, fixed: { ...fixed, nu: 1.5 } },
    'does not support GED errors. Use --method grid',
  ],
  [
    {
      model: 'sv-two-factor',
      methods: [],
      settings: {},
      fixed: { mu: 0, phi1: 0.2, sigma1: 0.3, phi2: 0.9, sigma2: 0.2 },
    },
    'Swap the factors',
  ],
])('%j is refused before any work', (change, message) => {
  expect(flagged(() => planStudy({ ...request, ...change }))).toThrow(message);
});

test('the pool gives what one thread does, and a cancelled study its first replications', async () => {
  const workspace = new Workspace({ workers: 2 });
  onTestFinished(() => workspace.close());
  const study = await Study.start(workspace, { ...request, replications: 5000 });
  await until(() => study.view().replications >= 4);
  study.cancel();
  await study.ended;
  const { status, replications, design } = study.view();
  expect([status, replications < 5000]).toEqual(['cancelled', true]);
  const alone = [0, 1, 2, 3].map((replication) =>
    [0, 1].map((method) => replicate(design, replication, method)),
  );
  expect(study.outcomes().slice(0, 4)).toMatchObject(alone);
});
