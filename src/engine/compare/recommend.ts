// The choice among the runs, in words. Forecasts outweigh fit, and weak evidence goes to the simpler model.
import { supportOf } from './fits.ts';
import { heededLosses } from './losses.ts';
import { sameModel } from './samplers.ts';
import { canBacktest, complexityOf, faultOf } from './soundness.ts';
import type {
  BacktestComparison,
  Entrant,
  Findings,
  FitComparison,
  LossComparison,
  Recommendation,
} from './types.ts';

/** A Bayes factor of 20, where Kass and Raftery (1995) begin to call evidence strong. */
const STRONG = 3;

type Basis = Omit<Findings, 'recommendation'>;

const labelsOf = (entrants: Entrant[], runs: number[]): string =>
  runs.map((run) => entrants[run].label).join('; ');

const none = (headline: string, grounds: string[]): Recommendation => ({
  outcome: 'none',
  level: 'caution',
  headline,
  grounds,
});

/** `tied` are the runs that the evidence leaves standing, the best first. */
function choose(entrants: Entrant[], { samplers }: Basis, tied: number[], grounds: string[]): Recommendation {
  const pick = (
    outcome: 'clear' | 'simplest',
    run: number,
    why: string,
    ...more: string[]
  ): Recommendation => ({
    outcome,
    run,
    level: 'good',
    headline: `Use ${entrants[run].label}${why}`,
    grounds: [...grounds, ...more],
  });
  if (tied.length === 1) return pick('clear', tied[0], '');
  const minComplexity = Math.min(...tied.map((run) => complexityOf(entrants[run])));
  const simplest = tied.filter((run) => complexityOf(entrants[run]) === minComplexity);
  const rivals = samplers.find(({ scores }) =>
    simplest.every((run) => scores.some((score) => score.run === run)),
  );
  const fastest = rivals?.scores.find(({ rank }) => rank === 1);
  if (simplest.length > 1 && fastest && !rivals?.disagreement) {
    const speed = `${labelsOf(entrants, simplest)} sample one posterior, and ${entrants[fastest.run].label} does so with the most effective draws a second.`;
    return pick(
      simplest.length < tied.length ? 'simplest' : 'clear',
      fastest.run,
      ': it is the most efficient sampler',
      speed,
    );
  }
  const isOneModel = simplest.every((run) => sameModel(entrants[run].problem, entrants[simplest[0]].problem));
  if (simplest.length < tied.length && isOneModel) {
    const count = `Of these, ${entrants[simplest[0]].label} estimates the fewest figures (${minComplexity}).`;
    return pick('simplest', simplest[0], ': nothing more complex is clearly better', count);
  }
  const advice = isOneModel
    ? 'They are one model.'
    : `${labelsOf(entrants, simplest)} are equally simple, so choose among them on other grounds, or test on more data.`;
  const headline = `Nothing tells these apart: ${labelsOf(entrants, tied)}`;
  return { outcome: 'tie', level: 'caution', headline, grounds: [...grounds, advice] };
}

const doubt = (choice: Recommendation, doubts: string[]): Recommendation =>
  doubts.length === 0
    ? choice
    : {
        ...choice,
        level: choice.level === 'bad' ? 'bad' : 'caution',
        grounds: [...choice.grounds, ...doubts],
      };

function fromFits(
  entrants: Entrant[],
  basis: Basis,
  { scores, criterion, ratioTests }: FitComparison,
): Recommendation {
  const ranked = scores
    .filter(({ rank }) => rank !== undefined)
    .map((score) => ({ run: score.run, ...supportOf(score, criterion) }))
    .sort((a, b) => b.value - a.value);
  const [best] = ranked;
  const tied = ranked.filter(
    ({ value, error = 0 }) => best.value - value < STRONG + 2 * Math.hypot(error, best.error ?? 0),
  );
  const runs = tied.map(({ run }) => run);
  const isBic = criterion === 'bic';
  const gap = ({ value }: typeof best): string => ((isBic ? 2 : 1) * (best.value - value)).toFixed(1);
  const listed = (some: typeof ranked): string =>
    some.map((one) => `${entrants[one.run].label} by ${gap(one)}`).join('; ');
  const beaten = ranked.filter((one) => !tied.includes(one));
  const grounds = [
    `${entrants[best.run].label} has the ${isBic ? 'lowest BIC' : 'highest log marginal likelihood'}.`,
    ...(beaten.length > 0
      ? [`It leads ${listed(beaten)}. More than ${isBic ? 2 * STRONG : STRONG} is strong evidence.`]
      : []),
    ...(tied.length > 1
      ? [`It leads ${listed(tied.slice(1))}, which is too little to tell them apart.`]
      : []),
  ];
  const choice = choose(entrants, basis, runs, grounds);
  const own = scores.find(({ run }) => run === choice.run);
  const verdict = own && entrants[own.run].fit?.verdict;
  const objections = ratioTests.filter(({ smaller, pValue = 1 }) => smaller === choice.run && pValue < 0.05);
  const unsettled = scores.filter(
    ({ run, bic = Infinity }) => faultOf(entrants[run]) && bic < (own?.bic ?? -Infinity),
  );
  const doubted = doubt(choice, [
    ...(verdict && verdict.level !== 'good' ? [`Its own fit has a caution: ${verdict.headline}.`] : []),
    ...objections.map(
      ({ hypothesis, larger }) =>
        `A likelihood-ratio test at 5% does reject ${hypothesis} in ${entrants[larger].label}, so the case is not closed.`,
    ),
    ...unsettled.map(({ run }) => `${entrants[run].label} may prove better once it converges.`),
  ]);
  const advice = canBacktest(entrants[best.run]) ? ' Backtest before you set limits on it.' : '';
  return {
    ...doubted,
    grounds: [...doubted.grounds, `This judges fit to past data.${advice}`],
  };
}

function setSentence(entrants: Entrant[], { label, scores }: LossComparison): string {
  const [kept, dropped] = [true, false].map((side) =>
    scores.filter(({ inSet }) => inSet === side).map(({ run }) => run),
  );
  const leaders = scores.filter(({ rank }) => rank === 1).map(({ run }) => run);
  const outcome = dropped.length === 0 ? 'keeps every run' : `drops ${labelsOf(entrants, dropped)}`;
  return `By ${label}, ${labelsOf(entrants, leaders)} did best, and the 90% model confidence set ${kept.length === 1 ? 'holds it alone' : outcome}.`;
}

function fromBacktests(
  entrants: Entrant[],
  basis: Basis,
  { scores, losses }: BacktestComparison,
): Recommendation {
  const [deciding] = losses;
  if (deciding.untested) return none('Too few forecasts to tell the runs apart', [deciding.untested]);
  const verdictOf = (run: number): BacktestComparison['scores'][number]['verdict'] =>
    scores.filter((score) => score.run === run)[0].verdict;
  const kept = deciding.scores
    .filter(({ inSet }) => inSet)
    .sort((a, b) => a.rank - b.rank)
    .map(({ run }) => run);
  const failing = kept.filter((run) => verdictOf(run).level === 'bad');
  const seconds = heededLosses(losses).slice(1);
  const sound = kept.filter((run) => !failing.includes(run) && !faultOf(entrants[run]));
  const grounds = [
    setSentence(entrants, deciding),
    ...seconds.map((loss) => setSentence(entrants, loss)),
    ...failing.map((run) => `${entrants[run].label} fails its backtest: ${verdictOf(run).headline}.`),
  ];
  if (sound.length === 0)
    return { ...none('No run can be recommended: the best forecasters have faults', grounds), level: 'bad' };
  const drops = ({ scores }: LossComparison, run: number): boolean =>
    scores.some((score) => score.run === run && score.inSet === false);
  // A run without a density makes a blunter loss decide, which must not bring back what a sharper one drops.
  const standing = sound.filter((run) => !seconds.some((loss) => drops(loss, run)));
  const choice = choose(entrants, basis, standing.length > 0 ? standing : sound, grounds);
  const { run } = choice;
  if (run === undefined) return choice;
  const lost = losses.filter((loss) => drops(loss, run));
  return doubt(choice, [
    ...(verdictOf(run).level === 'good'
      ? []
      : [`The backtest of ${entrants[run].label} has a caution: ${verdictOf(run).headline}.`]),
    ...lost.map(({ label }) => `By ${label}, though, it is outside the confidence set.`),
  ]);
}

/** Chains can be compared without a likelihood. */
function fromSamplers(entrants: Entrant[], basis: Basis): Recommendation | undefined {
  const runs =
    basis.samplers
      .at(0)
      ?.scores.filter(({ rank }) => rank !== undefined)
      .map(({ run }) => run) ?? [];
  return runs.length > 1 ? choose(entrants, basis, runs, []) : undefined;
}

export function recommend(entrants: Entrant[], basis: Basis): Recommendation {
  const { fits, backtests, samplers } = basis;
  const deciding = backtests?.losses.at(0);
  let choice = none('These runs cannot be ranked', []);
  let judged: number[] = [];
  if (backtests && deciding) {
    choice = fromBacktests(entrants, basis, backtests);
    judged = deciding.scores.map(({ run }) => run);
  } else if (fits?.criterion) {
    choice = fromFits(entrants, basis, fits);
    judged = fits.scores.filter(({ rank }) => rank !== undefined).map(({ run }) => run);
  } else {
    const bySpeed = fromSamplers(entrants, basis);
    if (bySpeed) [choice, judged] = [bySpeed, samplers[0].scores.map(({ run }) => run)];
  }
  const absences = entrants.flatMap((entrant, run) => {
    const fault = faultOf(entrant);
    if (fault) return [`${entrant.label} cannot be recommended. ${fault}`];
    if (judged.includes(run)) return [];
    const { unranked } =
      [...(fits?.scores ?? []), ...(backtests?.scores ?? [])].find((score) => score.run === run) ?? {};
    const otherKind = entrant.fit
      ? 'It is a fit, and fits are not ranked against backtests.'
      : 'It is a backtest, and backtests are not ranked against fits.';
    const isAlone = entrants.every((other) => other === entrant || !other.fit !== !entrant.fit);
    const reason = isAlone || (entrant.fit && deciding) ? otherKind : unranked;
    return [`${entrant.label} is left out. ${reason ?? 'It shares no score with the others.'}`];
  });
  return doubt(choice, [...samplers.flatMap(({ disagreement }) => disagreement ?? []), ...absences]);
}
