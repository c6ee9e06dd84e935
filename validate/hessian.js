// The HESSIAN sampler on real data: its acceptance rates, the reference posteriors, and Tables 2.6 and 2.7 of
// Miller Lira (2012).
import { judged, skipped } from '../bench/support/report.js';
import { advanceChain } from '../src/engine/fitting/driver.ts';
import { fitParameters } from '../src/engine/fitting/fit.ts';
import { buildProblem } from '../src/engine/models/problem.ts';
import { HessianSampler } from '../src/engine/models/sv/hessian/sampler.ts';
import { svParameterDefinitions } from '../src/engine/models/shared/sv-parameters.ts';
import { Random } from '../src/engine/numerics/random.ts';
import { hasReference, referenceCases } from '../test/support/reference.js';
import { realSample } from '../test/support/samples.js';

const PROPOSALS = 1000;
const [WARMUP, DRAWS] = [1000, 8000];
/**
 * Table 2.2 centres atanh(lambda) at 2.1 and atanh(lambda + delta) at 2.3. In one series delta is zero, and the thesis
 * does not say which it used. Chains run half-way between, and their draws are reweighted to each.
 */
const CENTRES = { own: 2.1, total: 2.3, sampled: 2.2 };

// The printed mean and sd of alpha-bar, phi, sigma and nu in turn. Our sd stands in for the two that are illegible.
// prettier-ignore
const TABLES = {
  CHF: [-10.195, 0.189, 0.993, 0.003, 0.061, 0.01, 12.53, 3.062],
  EUR: [-10.333, 0.218, 0.994, 0.002, 0.061, 0.01, 18.507, 6.252],
  AUD: [-10.089, 0.19, 0.988, 0.004, 0.104, NaN, 15.225, 4.279],
  NZD: [-9.98, 0.144, 0.983, 0.006, 0.104, NaN, 10.547, 2.294],
  MXN: [-10.88, 0.142, 0.971, 0.008, 0.188, 0.023, 33.955, 13.626],
  BRL: [-9.711, 0.194, 0.973, 0.006, 0.253, 0.023, 37.99, 15.446],
  GBP: [-10.637, 0.174, 0.989, 0.004, 0.088, 0.013, 22.118, 8.072],
  CAD: [-10.729, 0.255, 0.993, 0.002, 0.078, 0.01, 28.675, 11.221],
  JPY: [-10.369, 0.148, 0.986, 0.005, 0.087, 0.014, 11.22, 2.528],
  SGD: [-11.953, 0.154, 0.984, 0.006, 0.102, 0.017, 11.814, 2.681],
};

/** The thesis's t is not scaled to unit variance. */
const alphaBar = ({ mu, nu }) => mu + Math.log((nu - 2) / nu);

/** Table 2.2 ties phi to sigma and mu to nu, which `--prior` cannot say. */
function thesisLogPrior(parameters, centre) {
  const { phi, sigma, nu } = parameters;
  const [a, b] = [(Math.atanh(phi) - centre) / 0.25, (Math.log(sigma) + 2) / 0.5];
  const squares =
    (a * a + 1.6 * a * b + b * b) / 0.36 +
    ((alphaBar(parameters) + 11) / 2) ** 2 +
    ((Math.log(nu) - 3) / 0.5) ** 2;
  return -0.5 * squares - Math.log((1 - phi * phi) * sigma * nu);
}

class WithThesisPrior extends HessianSampler {
  logPrior(point, parameters, level) {
    const replaced = this.coordinates.free.reduce(
      (sum, { name, logPrior }) => sum + logPrior(parameters[name]),
      0,
    );
    return super.logPrior(point, parameters, level) - replaced + thesisLogPrior(parameters, CENTRES.sampled);
  }
}

/** Each posterior mean, and its distance from the printed one in posterior sds. */
function compared(draws, printed, centre) {
  const weights = draws.map((draw) =>
    Math.exp(thesisLogPrior(draw, centre) - thesisLogPrior(draw, CENTRES.sampled)),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  const expectation = (of) => draws.reduce((sum, draw, i) => sum + weights[i] * of(draw), 0) / total;
  const gaps = ['alphaBar', 'phi', 'sigma', 'nu'].map((name, i) => {
    const estimate = expectation((draw) => draw[name]);
    const sd = printed[2 * i + 1] || Math.sqrt(expectation((draw) => (draw[name] - estimate) ** 2));
    return { name, estimate, gap: (estimate - printed[2 * i]) / sd };
  });
  return {
    holds: gaps.every(({ gap }) => Math.abs(gap) < 1),
    line: gaps
      .map(({ name, estimate, gap }) => `${name} ${estimate.toFixed(3)} (${gap.toFixed(2)} sd)`)
      .join(', '),
  };
}

export async function acceptance() {
  const designs = [
    ['1990-01-02', '1999-11-19', 'normal', { mu: -0.46, phi: 0.986, sigma: 0.137 }],
    ['1990-01-02', '1999-11-19', 't', { mu: -0.36, phi: 0.994, sigma: 0.082, nu: 8.3 }],
    ['1980-02-11', '1989-12-29', 'normal', { mu: -0.3, phi: 0.96, sigma: 0.19 }],
  ];
  const verdicts = [];
  for (const [from, to, errors, fixed] of designs) {
    const sample = await realSample('sp500_daily.csv', { columns: ['close'], from, to });
    // Without warm-up, every proposal is wholly new.
    const request = {
      method: 'hessian',
      options: { errors },
      fixed,
      settings: { warmup: 0, draws: PROPOSALS },
    };
    const { moves } = advanceChain(buildProblem(request, sample), 0, undefined, () => false).state;
    const rate = moves['whole path'].accepted / PROPOSALS;
    verdicts.push(
      judged(
        rate >= 0.7,
        `${sample.values[0].length} returns from ${from}, ${errors}: ${rate} of whole paths accepted`,
      ),
    );
  }
  return verdicts.every(Boolean);
}

async function referencePosteriors() {
  const verdicts = [];
  for (const { name, data, args, expected } of referenceCases('reference', 'posterior.json')) {
    if (args.includes('--leverage')) continue;
    const { columns, values, unit, from, to, mean, errors } = Object.fromEntries(
      args.split('--').map((flag) => flag.trim().split(' ')),
    );
    const sample = await realSample(data, { columns: [columns], values, unit, from, to });
    const before = process.cpuUsage();
    const { parameters, verdict } = fitParameters(
      buildProblem({ method: 'hessian', options: { mean, errors } }, sample),
    );
    const seconds = process.cpuUsage(before).user / 1e6;
    const ess = Math.min(...parameters.map(({ essBulk }) => essBulk));
    verdicts.push(
      judged(
        verdict.level === 'good',
        `${name}: ${verdict.headline}, smallest bulk ESS ${ess.toFixed(0)} in ${seconds.toFixed(1)} CPU seconds`,
      ),
    );
    for (const { name, estimate, sd, mcse } of parameters) {
      const reference = expected.parameters[name];
      const gap = Math.abs(estimate - reference.estimate) / Math.hypot(mcse, reference.mcse);
      // Mu's tail is too heavy for its sd to settle.
      const holds = gap < 4 && (name === 'mu' || Math.abs(sd / reference.sd - 1) < 0.15);
      verdicts.push(
        judged(
          holds,
          `  ${name}: ${gap.toFixed(1)} Monte Carlo errors apart, sd ratio ${(sd / reference.sd).toFixed(2)}`,
        ),
      );
    }
  }
  return verdicts.every(Boolean);
}

export async function currencies() {
  const definitions = svParameterDefinitions({ errors: 't' });
  const priors = Object.fromEntries(definitions.map(({ name, prior }) => [name, prior]));
  const verdicts = [];
  for (const [currency, printed] of Object.entries(TABLES)) {
    const selection = {
      columns: [currency],
      values: 'prices',
      unit: 'decimal',
      from: '1999-01-05',
      to: '2008-12-31',
    };
    const returns = (await realSample('fx_h10_daily.csv', selection)).values[0];
    const sampler = new WithThesisPrior(
      { returns, definitions, priors, fixed: {} },
      Random.from('thesis', currency),
    );
    const draws = [];
    for (let iteration = 0; iteration < WARMUP + DRAWS; iteration++) {
      sampler.step(iteration, WARMUP);
      if (iteration >= WARMUP) draws.push({ ...sampler.current, alphaBar: alphaBar(sampler.current) });
    }
    const [own, total] = [CENTRES.own, CENTRES.total].map((centre) => compared(draws, printed, centre));
    verdicts.push(judged(total.holds, `${currency}, centre ${CENTRES.total}: ${total.line}`));
    console.log(`${own.holds ? 'agrees ' : 'differs'} ${currency}, centre ${CENTRES.own}: ${own.line}`);
  }
  return verdicts.every(Boolean);
}

export async function run() {
  if (!hasReference) return skipped('The reference material is absent.');
  return [await acceptance(), await referencePosteriors(), await currencies()].every(Boolean);
}
