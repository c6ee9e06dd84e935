// What is wrong with a backtest's forecasts, in a few sentences.
import type { BacktestResult } from '../../engine/risk/backtest-types.ts';
import { CLUSTER_SPAN, type Clustering } from '../../engine/risk/diagnosis/clusters.ts';
import { diagnose, failsTests, findsFault, standsOut } from '../../engine/risk/diagnosis/diagnose.ts';
import type { DecisivePeriod } from '../../engine/risk/diagnosis/influence.ts';
import type { Tails } from '../../engine/risk/diagnosis/tails.ts';
import type { Year } from '../../engine/risk/diagnosis/years.ts';
import { capitalise, formatFixed } from '../format.ts';
import { asOf, type Timeline } from '../periods.ts';
import { table, textColumn, type NamedTable } from '../table.ts';
import { formatLevel } from './risk-figures.ts';

const MAX_NAMED_YEARS = 4;

interface Finding {
  subject: 'tails' | 'years' | 'clustering' | 'influence' | 'overall';
  sentence: string;
}

const joined = (items: string[]): string => new Intl.ListFormat('en-GB').format(items);
const breaches = (count: number): string => `${formatFixed(count)} ${count === 1 ? 'breach' : 'breaches'}`;
const due = (expected: number): string => formatFixed(expected, expected < 20 ? 1 : 0);

function tailSentence({ level, lower, upper, expected, fault }: Tails, isShort: boolean): string {
  const [own, other] = isShort ? ['upper', 'lower'] : ['lower', 'upper'];
  const isLopsided = fault === 'skew' || fault === 'centre';
  const counts =
    `${breaches(lower)} of the ${formatLevel(level)} VaR where ${due(expected)} are due, and ` +
    `${isLopsided && upper < Math.min(lower, expected) ? 'only ' : ''}${formatFixed(upper)} as far out in the ` +
    `${isShort ? 'return’s ' : ''}${other} tail`;
  const heavy = lower > upper ? own : other;
  const meanings = {
    skew: `The law lacks skew towards ${heavy === 'lower' ? 'falls' : 'rises'}`,
    centre: `The forecasts are centred too ${heavy === 'lower' ? 'high' : 'low'}`,
    thin: 'The tails are too thin',
    cautious: 'The forecasts are too cautious',
    deep: `The ${own} tail is too thin beyond the VaR, where losses go deeper than forecast`,
  };
  return `${fault ? meanings[fault] : 'Neither tail is clearly wrong'}: ${counts}.`;
}

/** Years with too many breaches, then those with too few. Where there are many, the clearest are named. */
function yearSentences(years: Year[], isDated: boolean): string[] {
  const noun = isDated ? 'year' : 'block';
  return (['many', 'few'] as const).flatMap((way) => {
    const found = years.flatMap(({ year, levels }) => {
      const count = levels.find((one) => one.standsOut === way);
      return count ? [{ year, ...count }] : [];
    });
    if (found.length === 0) return [];
    const clearest = found.toSorted((a, b) => a.pValue - b.pValue).slice(0, MAX_NAMED_YEARS);
    const named = found
      .filter((one) => clearest.includes(one))
      .map(
        ({ year, level, tested }) =>
          `${isDated ? '' : 'observations '}${year} (${formatFixed(tested.exceedances)} at ${formatLevel(level)}, ` +
          `where ${due(tested.expected)} are due)`,
      );
    const others = found.length - named.length;
    if (others > 0) named.push(`${others} more`);
    const allowance = years.length > 1 ? `, even allowing for the ${years.length} ${noun}s looked at` : '';
    return [`There are too ${way} breaches in ${joined(named)}${allowance}.`];
  });
}

const clusterSentence = ({ level, breaches: count, close, expected }: Clustering): string =>
  `Breaches cluster, as when forecasts are slow to follow a rise in volatility: ${formatFixed(close)} of the ` +
  `${formatFixed(count)} at ${formatLevel(level)} came within ${CLUSTER_SPAN} forecasts of the one before, where ` +
  `chance gives ${due(expected)}.`;

const influenceSentence = (run: Timeline, { period, level, score, without }: DecisivePeriod): string =>
  `One return, that of ${asOf(run, period)}, decides the mean ` +
  `${level === undefined ? 'log score' : `FZ0 loss at ${formatLevel(level)}`}: it is ${formatFixed(score, 3)}, ` +
  `and ${formatFixed(without, 3)} without that return. Check that it is no error in the data.`;

function findings(run: Timeline, backtest: BacktestResult): Finding[] {
  const diagnosis = diagnose(backtest, run.times);
  const { tails, years, clustering, decisive } = diagnosis;
  const { nonOverlapping } = backtest.evaluation;
  const about = (subject: Finding['subject'], sentences: (string | false | undefined)[]): Finding[] =>
    sentences.flatMap((sentence) => (sentence ? [{ subject, sentence }] : []));
  // One year alone would repeat what is said of the tails.
  const hasYears = years.length > 1 || !tails?.fault;
  const unseen = [
    years.length > 1 &&
      !years.some(standsOut) &&
      `no ${run.times ? 'year' : 'block'} of the ${years.length} stands out`,
    tails && !clustering && 'breaches show no clusters',
    !decisive && 'no freak return decides a score',
  ].filter((clause) => typeof clause === 'string');
  return [
    ...about('tails', [tails && tailSentence(tails, backtest.options.side === 'short')]),
    ...about('years', hasYears ? yearSentences(years, run.times !== undefined) : []),
    ...about('clustering', [clustering && clusterSentence(clustering)]),
    ...about('influence', [decisive && influenceSentence(run, decisive)]),
    ...about('overall', [
      unseen.length > 0 && `${capitalise(joined(unseen))}.`,
      failsTests(backtest.evaluation) &&
        !findsFault(diagnosis) &&
        'These checks find no single cause, which does not lift the verdict.',
      nonOverlapping !== undefined &&
        `The counts are of the ${formatFixed(nonOverlapping)} forecasts that do not overlap.`,
    ]),
  ];
}

export const diagnosisSentences = (run: Timeline, backtest: BacktestResult): string[] =>
  findings(run, backtest).map(({ sentence }) => sentence);

export const diagnosisExport = (run: Timeline, backtest: BacktestResult): NamedTable =>
  table({ name: 'diagnosis', title: 'Diagnosis' }, () => findings(run, backtest), [
    textColumn('Subject', ({ subject }) => subject),
    textColumn('Finding', ({ sentence }) => sentence),
  ]);
