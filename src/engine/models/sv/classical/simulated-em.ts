// Simulated EM (Platanioti, McCoy and Stephens 2005, section 2.4). The missing data are the mixture's indicators, given
// which the Kalman filter has the likelihood. EM crawls near the maximum, so Newton steps finish, as they advise.
import { mention } from '../../../mention.ts';
import { USUAL_OFFSET } from '../../../numerics/fuller.ts';
import type { Random } from '../../../numerics/random.ts';
import type { FitResult, Verdict } from '../../../result.ts';
import { judge } from '../../shared/estimation/judge.ts';
import { demeaned } from '../../shared/returns/mean.ts';
import type { Problem } from '../../types.ts';
import { AS_MAXIMUM, withCrossCheck } from './cross-check.ts';
import { Climb, gaussianLikelihood, simulationErrors, type Survey } from './em-steps.ts';
import { classicalMethod, withExactVolatility } from './exact.ts';
import { IndicatorChain } from './indicators.ts';
import { stationaryForm } from './linear-form.ts';
import { Search, usualStarts } from './search.ts';
import { commonDoubts } from './verdict.ts';

const EM_STEPS = 8;
const MAX_ROUNDS = 10;
/** Until the maximum is near, a round takes this share of the sweeps. */
const APPROACH_SHARE = 1 / 5;
const MAX_SWEEPS = 200_000;
// In standard errors.
const NEAR = 0.5;
const NOTABLE_ERROR = 0.2;

/** QML's estimate, unless its sigma is so near zero that EM could never leave. */
function startingPoint(search: Search, returns: Float64Array): Float64Array {
  const starts = usualStarts(returns);
  const { point } = search.maximise(
    gaussianLikelihood(search, stationaryForm(returns, USUAL_OFFSET)),
    starts,
  );
  const { phi, sigma } = search.valuesAt(point);
  return sigma > 0.02 && Math.abs(phi) < 0.998 ? point : search.pointOf(starts[0]);
}

export function estimateBySimulatedEm(
  { sample, options, settings, fixed }: Problem,
  random: Random,
): FitResult {
  const returns = demeaned(sample.values[0], options);
  const sweeps = Number(settings.sweeps);
  const search = new Search(fixed);
  const climb = new Climb(search, new IndicatorChain(returns, random), startingPoint(search, returns));
  for (let step = 0; step < EM_STEPS; step++) climb.emStep();
  let last: Survey | undefined;
  for (let round = 0, isNear = false; round < MAX_ROUNDS && !last; round++) {
    const survey = climb.survey(isNear ? sweeps : Math.ceil(APPROACH_SHARE * sweeps));
    const distance = climb.newtonStep(survey);
    if (distance === undefined) climb.emStep();
    else if (isNear && distance < NEAR) last = survey;
    isNear = distance === undefined ? !isNear : distance < 2 * NEAR;
  }

  const parameters = search.summarise(climb.point, last && { information: last.observed.to2DArray() });
  const shares = last ? simulationErrors(last) : [];
  shares.forEach((share, i) => {
    const parameter = parameters.find(({ name }) => name === search.free[i]);
    if (parameter?.sd) parameter.mcse = share * parameter.sd;
  });
  const worst = `${Math.round(100 * Math.max(...shares))}% of a standard error`;
  const longer = sweeps < MAX_SWEEPS && { betterSettings: { sweeps: Math.min(4 * sweeps, MAX_SWEEPS) } };
  const unsettled: Verdict = {
    level: 'bad',
    headline: 'The estimates did not settle',
    detail: `No clear maximum was reached, as happens where volatility barely moves or the series is short. Raise ${mention('sweeps')}, or use ${mention('method')} grid.`,
    ...longer,
  };
  const noisy: Verdict = {
    level: 'caution',
    headline: 'The simulation error is large: run longer',
    detail: `It reaches ${worst}, and the standard errors are themselves rough. Raise ${mention('sweeps')}.`,
    ...longer,
  };
  const doubts = last
    ? [...commonDoubts(returns, parameters), ...(Math.max(...shares) > NOTABLE_ERROR ? [noisy] : [])]
    : [unsettled, ...commonDoubts(returns, parameters, search.free)];
  return {
    parameters,
    series: [],
    tables: [
      {
        name: 'steps',
        title: 'Steps to the estimates',
        columns: ['step', 'kind', 'mu', 'phi', 'sigma'],
        rows: climb.history,
      },
    ],
    ...judge(
      doubts,
      `The last step was under half a standard error, and the simulation error is at most ${worst}.`,
    ),
  };
}

export const simulatedEm = classicalMethod({
  name: 'simulated-em',
  label: 'Simulated EM',
  summary:
    'Maximum likelihood by simulation and the Kalman filter. A second way to the grid filter’s estimates.',
  maximises: 'jointly',
  settings: [
    {
      name: 'sweeps',
      label: 'Sweeps',
      help: 'Draws behind the last step and the standard errors. Four times as many halve the simulation error.',
      type: 'integer',
      min: 200,
      max: MAX_SWEEPS,
      default: 2000,
    },
  ],
  estimate: (problem, random) =>
    withCrossCheck(
      problem,
      withExactVolatility(problem, estimateBySimulatedEm(problem, random), true),
      AS_MAXIMUM,
    ),
});
