import { mention } from '../../../mention.ts';
import type { ParameterSummary, Verdict } from '../../../result.ts';
import type { Options } from '../../types.ts';

export const MAX_PARTICLES = 200_000;
/** Effective draws over all filters. With 100, a posterior mean is off by a tenth of a deviation; with 25, by a fifth. */
const GOOD_ESS = 100;
const BAD_ESS = 25;
/** Looser than for chains: filters that are worth 25 draws each reach 1.04 by chance. */
const GOOD_RHAT = 1.05;
const BAD_RHAT = 1.15;
/** Particles that collapse in more than this share of periods follow no posterior, whatever the last ones look like. */
const MAX_COLLAPSE_SHARE = 0.1;
/** A larger Monte Carlo error in the log odds could change what they are said to mean. */
const NOTABLE_ERROR = 0.5;

const whole = (count: number): string => Math.round(count).toLocaleString('en-US');

const collapsesIn = (survivors: Float64Array): number[] =>
  [...survivors.keys()].filter((t) => survivors[t] < BAD_ESS);

/** `families` is the last effective number in all filters, and `survivors` each period's before any refresh. */
export function judgeParticles(
  settings: Options,
  parameters: ParameterSummary[],
  families: number,
  survivors: Float64Array,
): Verdict {
  const free = parameters.filter(({ fixed }) => !fixed);
  const worth = Math.min(families, ...free.map(({ essBulk = 0 }) => essBulk));
  const worst = free.toSorted((a, b) => (b.rhat ?? 1) - (a.rhat ?? 1)).at(0);
  const rhat = worst?.rhat ?? 1;
  const detail =
    `The last particles are worth about ${whole(worth)} independent draws` +
    (worst?.rhat ? `, and the largest R-hat is ${rhat.toFixed(3)} (${worst.name}).` : '.');
  const needs = `Filters need ${GOOD_ESS} draws and an R-hat below ${GOOD_RHAT}.`;
  const limits = { rhat: GOOD_RHAT, essBulk: GOOD_ESS };
  const keepsCollapsing = collapsesIn(survivors).length > MAX_COLLAPSE_SHARE * survivors.length;
  if (worth >= GOOD_ESS && rhat < GOOD_RHAT && !keepsCollapsing) {
    const caveat = Number(settings.chains) > 1 ? '' : ' One filter cannot show its own error.';
    return {
      level: 'good',
      headline: 'The particles held up',
      detail: `${detail} ${needs}${caveat}`,
      limits,
    };
  }
  const isBad = keepsCollapsing || worth < BAD_ESS || rhat >= BAD_RHAT;
  const hasFewDraws = families >= GOOD_ESS && Number(settings.chains) * Number(settings.draws) < 2 * GOOD_ESS;
  return {
    level: isBad ? 'bad' : 'caution',
    headline: hasFewDraws
      ? 'Too few particles were kept: use more draws'
      : 'The particles have degenerated: use more of them',
    detail:
      `${detail} ${needs} ` +
      (keepsCollapsing
        ? 'They collapsed in many periods, which fixed values or priors at odds with the data also cause. '
        : '') +
      (isBad ? 'Do not rely on these estimates.' : 'The estimates may still shift a little.') +
      (settings.refresh === 'never' ? ` ${mention('refresh')} auto does more good than more particles.` : ''),
    limits,
    betterSettings: {
      chains: Math.max(Number(settings.chains), 4),
      particles: Math.min(Math.max(4 * Number(settings.particles), 2500), MAX_PARTICLES),
      draws: Math.max(Number(settings.draws), 500),
    },
  };
}

/** `survivors` is the effective number of families in all filters, and NaN before the first estimates. */
export function collapseWarnings(settings: Options, survivors: Float64Array, hasOdds: boolean): string[] {
  const collapses = collapsesIn(survivors);
  if (collapses.length === 0) return [];
  const fewest = collapses.reduce((a, b) => (survivors[b] < survivors[a] ? b : a));
  const sequel =
    settings.refresh === 'auto' && Number(settings.chains) * Number(settings.particles) > 10 * GOOD_ESS
      ? `They were then refreshed, so volatility and parameters recover${hasOdds ? ', but the odds keep the error' : ''}.`
      : `The paths of volatility${hasOdds ? ', odds' : ''} and parameters are unreliable there.`;
  return [
    `The particles degenerated in ${whole(collapses.length)} period${collapses.length > 1 ? 's' : ''}, to ` +
      `${whole(survivors[fewest])} effective ones at return ${fewest + 1}. ${sequel}`,
  ];
}

export function oddsWarnings(column: string, error: number | undefined): string[] {
  if (error === undefined)
    return [`With one filter, the odds for "${column}" have no known error. Use ${mention('chains')} 4.`];
  if (error < NOTABLE_ERROR) return [];
  return [
    `The filters disagree on the log odds for "${column}", whose Monte Carlo error is ${error.toFixed(1)}. More ${mention('particles')} would lower it.`,
  ];
}
