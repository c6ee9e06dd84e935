import { sliceStep } from '../../../mcmc/slice.ts';
import { constrain, logJacobian } from '../../../numerics/interval.ts';
import type { Random } from '../../../numerics/random.ts';
import { LAWS } from '../../prior-laws.ts';
import { levelPrior } from '../../shared/joint-sampler/coordinates.ts';
import { MU, type Cloud } from './cloud.ts';
import type { FreeParameter, Setup } from './setup.ts';

/** A slice's width on the unconstrained scale. One that spans the whole prior gives an all but independent draw. */
const SLICE_WIDTH = 200;
const SETTLING_STEPS = 50;
/** How far mu may well lie from the log square of one return. */
const LEVEL_SPREAD = 4;

function priorDraws({ name, support, logPrior }: FreeParameter, setup: Setup, random: Random): () => number {
  const prior = setup.problem.priors[name];
  const [a, b] = prior.arguments;
  if (prior.law === 'normal' && support.lower === undefined) return () => a + b * random.normal();
  const logDensity = (x: number): number => logPrior(constrain(support, x)) + logJacobian(support, x);
  let x = 0;
  const next = (): number => constrain(support, (x = sliceStep(logDensity, x, SLICE_WIDTH, random)));
  for (let step = 0; step < SETTLING_STEPS; step++) next();
  return next;
}

/** Hardly any draws from a vague prior would survive the first return. So half are moved near it, and all are weighted. */
function aimLevel(cloud: Cloud, { free: [mu], periods, firstReturn }: Setup, random: Random): number {
  const { rows } = cloud.state;
  const centre = 2 * Math.log(Math.abs(periods[firstReturn].value));
  const logNear = LAWS.normal.logDensity(centre, LEVEL_SPREAD);
  const logWeights = Float64Array.from({ length: cloud.count }, (_, i) => {
    const at = i * cloud.width + MU;
    if (i % 2 === 1) rows[at] = centre + LEVEL_SPREAD * random.normal();
    return -Math.log(0.5 + 0.5 * Math.exp(logNear(rows[at]) - mu.logPrior(rows[at])));
  });
  return cloud.reweigh(logWeights);
}

/** Gives the particles parameters from the prior. Returns the log of their mean weight. */
export function drawFromPrior(cloud: Cloud, setup: Setup, random: Random): number {
  const { fixed, priors } = setup.problem;
  setup.names.forEach((name, place) => {
    const free = setup.free.find((parameter) => parameter.place === place);
    const draw = free ? priorDraws(free, setup, random) : () => fixed[name];
    for (let i = 0; i < cloud.count; i++) cloud.state.rows[i * cloud.width + place] = draw();
  });
  return levelPrior(priors.mu).sd > LEVEL_SPREAD ? aimLevel(cloud, setup, random) : 0;
}
