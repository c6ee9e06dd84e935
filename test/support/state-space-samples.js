import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulatedSample } from '../../src/engine/study/replicate.ts';

const each = (family, values) =>
  Object.fromEntries(Object.entries(values).map(([series, value]) => [`${family}[${series}]`, value]));

/** A request with true values for each state-space model. */
export const truths = {
  level: { model: 'local-level', fixed: { noise: 2, sigma: 0.7 } },
  beta: { model: 'tvp-regression', fixed: { noise: 0.5, ...each('sigma', { Y: 0.1, X: 0.15 }) } },
  factors: {
    model: 'dynamic-factor',
    options: { factors: 2 },
    fixed: {
      ...each('loading', { A: 1, B: 0.5, C: -0.7, D: 0.4, E: 0.8 }),
      ...each('loading2', { B: 0.9, C: 0.6, D: -0.8, E: 0.5 }),
      phi1: 0.8,
      phi2: 0.3,
      ...each('noise', { A: 0.6, B: 0.7, C: 0.8, D: 0.6, E: 0.9 }),
      ...each('mean', { A: 10, B: -3, C: 0, D: 1, E: 2 }),
    },
  },
  counts: {
    model: 'poisson-factor',
    fixed: { mu1: 1.2, phi1: 0.8, sigma1: 0.35, ...each('loading', { A: 1, B: 0.6 }) },
  },
  twoFactorCounts: {
    model: 'poisson-factor',
    options: { factors: 2 },
    fixed: {
      ...{ mu1: 2, phi1: 0.8, sigma1: 0.3, mu2: 0.8, phi2: 0.3, sigma2: 0.5 },
      ...each('loading', { A: 1, B: 0.6, C: 0.9 }),
      ...each('loading2', { B: 1, C: -0.5 }),
    },
  },
};

/** With a few values blanked in every series, at different periods. */
export function gappySample(truth, length, seed = 1) {
  const sample = simulatedSample({ ...truth, seed }, length);
  sample.values.forEach((values, i) => [0, 7, 8, length - 3].forEach((t) => (values[t + (i % 3)] = NaN)));
  return sample;
}

export function fitted(request, sample) {
  const problem = buildProblem(request, sample);
  const fit = fitInProcess(problem);
  return { problem, fit, by: Object.fromEntries(fit.parameters.map((own) => [own.name, own])) };
}

export const seriesOf = ({ series }, quantity, subject, timing) =>
  series.find(
    (own) => own.quantity === quantity && own.subject === subject && own.timing === (timing ?? own.timing),
  );

/** Daily from 2020-01-01, with missing values left blank. */
export function sampleCsv(truth, length) {
  const { names, values } = gappySample(truth, length);
  const lines = Array.from({ length }, (_, day) => [
    new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10),
    ...values.map((series) => (Number.isNaN(series[day]) ? '' : Number(series[day].toFixed(4)))),
  ]);
  return [['date', ...names], ...lines].join('\n');
}
