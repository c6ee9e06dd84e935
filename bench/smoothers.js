// The simulation smoothers on the designs of Tables 1.2 and 1.3 of Miller Lira (2012), and as the series grows.
import { Random } from '../src/engine/numerics/random.ts';
import { simulationSmoother, smootherNames } from '../src/engine/filters/state-space/simulation-smoother.ts';
import { judged } from './support/report.js';

const PERIODS = 1000;
const ROUNDS = 7;
const ROUND_MILLISECONDS = 12;
const GROWTH = 16;
/** Timings of this length differ by so much from one round to the next. */
const TIMING_NOISE = 1.15;

const square = (size, cell) =>
  Float64Array.from({ length: size * size }, (_, i) => cell(i % (size + 1) === 0));
const diagonal = (size, value) => square(size, (isDiagonal) => (isDiagonal ? value : 0));

/** Both designs have shocks with correlation 1/2, and a standard normal first state. */
function design({ states, series, periods, loadings, noiseVariance, persistence, shockSd }, random) {
  let state = Array.from({ length: states }, () => random.normal());
  const observations = new Float64Array(periods * series);
  for (let t = 0; t < periods; t++) {
    for (let i = t * series; i < (t + 1) * series; i++) {
      const signal = state.reduce(
        (sum, value, j) => sum + value * loadings[(i * states + j) % loadings.length],
        0,
      );
      observations[i] = signal + Math.sqrt(noiseVariance) * random.normal();
    }
    const common = random.normal();
    state = state.map((value) => persistence * value + shockSd * Math.SQRT1_2 * (common + random.normal()));
  }
  return {
    states,
    series,
    observations,
    loadings,
    noiseVariances: new Float64Array(series).fill(noiseVariance),
    transition: diagonal(states, persistence),
    shockCovariance: square(states, (isDiagonal) => shockSd ** 2 * (isDiagonal ? 1 : 0.5)),
    initialMean: new Float64Array(states),
    initialCovariance: diagonal(states, 1),
  };
}

function regression(states, periods = PERIODS) {
  const random = Random.from('regression', states);
  const loadings = Float64Array.from({ length: periods * states }, (_, i) =>
    i % states ? random.normal() : 1,
  );
  return design(
    { states, series: 1, periods, loadings, noiseVariance: 0.05, persistence: 1, shockSd: 0.001 },
    random,
  );
}

function factors(states, series) {
  const random = Random.from('factors', states);
  const loadings = Float64Array.from({ length: series * states }, () => 0.001 * random.normal());
  return design(
    { states, series, periods: PERIODS, loadings, noiseVariance: 1, persistence: 0.9, shockSd: 0.2 },
    random,
  );
}

function milliseconds(work) {
  const before = process.threadCpuUsage();
  for (let calls = 1; ; calls++) {
    work();
    const { user, system } = process.threadCpuUsage(before);
    if (user + system > 1000 * ROUND_MILLISECONDS) return (user + system) / 1000 / calls;
  }
}

/** Each smoother's least cost over the rounds. They take turns, since a shared machine's speed drifts. */
function costsOf(model) {
  const random = Random.from('draws');
  const path = new Float64Array((model.observations.length / model.series) * model.states);
  const costs = smootherNames.map((name) => ({ name, setUp: Infinity, draw: Infinity }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const cost of costs) {
      let smoother;
      cost.setUp = Math.min(
        cost.setUp,
        milliseconds(() => (smoother = simulationSmoother(model, cost.name))),
      );
      cost.draw = Math.min(
        cost.draw,
        milliseconds(() => smoother.draw(random, path)),
      );
    }
  }
  return costs;
}

const both = ({ setUp, draw }) => setUp + draw;

export function run() {
  const designs = {
    'Table 1.2, regression, m = 4': regression(4),
    'Table 1.2, regression, m = 8': regression(8),
    'Table 1.3, factors, m = 4, p = 10': factors(4, 10),
    'Table 1.3, factors, m = 10, p = 100': factors(10, 100),
  };
  console.log(`CPU milliseconds to set up + to draw, for ${PERIODS} periods, the least of ${ROUNDS} rounds`);
  const verdicts = Object.entries(designs).map(([title, model]) => {
    const costs = costsOf(model);
    const chosen = costs.find(({ name }) => name === simulationSmoother(model).name);
    const likelihoods = smootherNames.map((name) => simulationSmoother(model, name).logLikelihood());
    const gap = Math.max(...likelihoods) - Math.min(...likelihoods);
    return judged(
      costs.every((cost) => both(chosen) < TIMING_NOISE * both(cost)) && gap < 1e-8,
      `${title}: ${costs.map(({ name, setUp, draw }) => `${name} ${setUp.toFixed(2)} + ${draw.toFixed(2)}`).join(', ')}. ` +
        `The default is ${chosen.name}, and the log-likelihoods differ by ${gap.toExponential(0)}`,
    );
  });
  const [short, long] = [PERIODS, GROWTH * PERIODS].map((periods) => costsOf(regression(4, periods)));
  const ratios = long.map((cost, i) => both(cost) / both(short[i]));
  const linear = judged(
    ratios.every((ratio) => ratio < 1.5 * GROWTH),
    `${GROWTH} times the periods take ${ratios.map((ratio, i) => `${smootherNames[i]} ${ratio.toFixed(1)}`).join(', ')} times as long`,
  );
  return [...verdicts, linear].every(Boolean);
}
