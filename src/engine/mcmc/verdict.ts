import type { ParameterSummary, Verdict } from '../result.ts';
import { MAX_ITERATIONS, type ChainPlan } from './settings.ts';
import { MIN_PATHS_FOR_RHAT, type PathSummary } from './summarise-paths.ts';

// The thresholds of Vehtari et al. (2021).
export const GOOD_RHAT = 1.01;
export const ENOUGH_ESS = 400;
const BAD_RHAT = 1.05;
/** The paths' limit is looser, because their R-hat is the largest of thousands, each from a thinned sample. */
const BAD_PATH_RHAT = 1.15;
/** With less warm-up, chains can agree on a poor approximation that none has had time to leave. */
const MIN_WARMUP = 100;

type Diagnosed = ParameterSummary & { rhat: number; essBulk: number };

const isDiagnosed = (summary: ParameterSummary): summary is Diagnosed =>
  summary.rhat !== undefined && summary.essBulk !== undefined;

const smallerEss = ({ essBulk, essTail = essBulk }: Diagnosed): number => Math.min(essBulk, essTail);

function longer({ chains, warmup, draws }: ChainPlan): Record<string, number> {
  return {
    chains: Math.max(chains, 4),
    warmup: Math.min(Math.max(2 * warmup, 1000), MAX_ITERATIONS),
    draws: Math.min(Math.max(4 * draws, 2000), MAX_ITERATIONS),
  };
}

/** Says in words whether the chains can be trusted. */
export function judgeChains(plan: ChainPlan, sampled: ParameterSummary[], paths: PathSummary[]): Verdict {
  const fault = (level: Verdict['level'], headline: string, detail: string): Verdict => ({
    level,
    headline: `${headline}: run longer`,
    detail,
    betterSettings: longer(plan),
  });
  const undiagnosed = sampled.find((summary) => !isDiagnosed(summary));
  if (undiagnosed) {
    const { name } = undiagnosed;
    return fault('bad', `Convergence of ${name} cannot be judged`, `Its draws are too few, or never moved.`);
  }
  const diagnosed = sampled.filter(isDiagnosed);
  const worst = diagnosed.toSorted((a, b) => b.rhat - a.rhat).at(0);
  const scarcest = diagnosed.toSorted((a, b) => smallerEss(a) - smallerEss(b)).at(0);
  const disputed = paths.find(({ rhat = 1 }) => rhat > BAD_PATH_RHAT)?.series;

  if (worst && worst.rhat >= GOOD_RHAT) {
    const isBad = worst.rhat >= BAD_RHAT || disputed !== undefined;
    return fault(
      isBad ? 'bad' : 'caution',
      `${plan.chains > 1 ? 'Chains disagree' : 'The halves of the chain disagree'} on ${worst.name}`,
      `Its R-hat is ${worst.rhat.toFixed(3)}, and should be below ${GOOD_RHAT}. ` +
        (isBad ? 'Do not rely on these estimates.' : 'The estimates may still shift a little.'),
    );
  }
  if (disputed) {
    return fault(
      'bad',
      `Chains disagree on the ${disputed.quantity} of ${disputed.subject}`,
      'In some periods they follow different paths. Look for extreme or repeated values in the data.',
    );
  }
  if (scarcest ? smallerEss(scarcest) < ENOUGH_ESS : plan.chains * plan.draws < ENOUGH_ESS) {
    const count = scarcest ? smallerEss(scarcest) : plan.chains * plan.draws;
    return fault(
      'caution',
      `Too few effective draws${scarcest ? ` of ${scarcest.name}` : ''}`,
      `There are at most ${Math.floor(count)}, and stable intervals need ${ENOUGH_ESS}.`,
    );
  }
  if (plan.warmup < MIN_WARMUP || paths.some(({ rhat }) => rhat === undefined)) {
    const detail = `They need ${MIN_WARMUP} warm-up iterations and ${MIN_PATHS_FOR_RHAT} draws each before their paths can be trusted.`;
    return fault('caution', 'The chains are too short to judge', detail);
  }
  const detail =
    worst && scarcest
      ? `The largest R-hat is ${worst.rhat.toFixed(3)} (${worst.name}), and every parameter has at least ` +
        `${Math.floor(smallerEss(scarcest)).toLocaleString('en-US')} effective draws.`
      : 'Every parameter is fixed, so only the states were drawn.';
  const caveat = plan.chains > 1 ? '' : ' One chain cannot reveal a second mode.';
  return { level: 'good', headline: 'Converged', detail: detail + caveat };
}
