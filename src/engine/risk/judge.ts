import type { Verdict } from '../result.ts';
import type { Evaluation, LevelEvaluation, TestFinding, TestResult } from './backtest-types.ts';
import { percent, SIGNIFICANCE } from './checks/finding.ts';

const STRONG_EVIDENCE = 0.01;
/** As many as Basel's 250 days at 1%. With fewer, passing the tests means little. */
const MIN_EXPECTED = 2.5;

/** A test's finding, and what it would mean if the test failed. */
interface Charge extends TestFinding {
  source: string;
  headline: string;
  /** Whether it would expose the user to losses, rather than waste their limits. */
  dangerous: boolean;
}

function charge(test: TestResult, source: string, headline: string, dangerous: boolean): Charge[] {
  const outcome = test.nonOverlapping ?? test.outcome;
  return 'pValue' in outcome ? [{ ...outcome, source, headline, dangerous }] : [];
}

/** Conditional coverage is left out, being the sum of the first two. */
function levelCharges({ level, tests, trafficLight }: LevelEvaluation): Charge[] {
  const at = percent(level);
  const tooMany = trafficLight.exceedances > level * trafficLight.forecasts;
  const tail = tests.shortfall.nonOverlapping ?? tests.shortfall.outcome;
  const tooDeep = 'statistic' in tail && tail.statistic > 0;
  const spacing = tests.independence.nonOverlapping ?? tests.independence.outcome;
  const cluster = 'clustered' in spacing && spacing.clustered === true;
  const misstates = (under: boolean): string => `${under ? 'understates' : 'overstates'} the risk`;
  const charges: [TestResult, string, boolean][] = [
    [tests.kupiec, `The ${at} VaR ${misstates(tooMany)}`, tooMany],
    [tests.shortfall, `The ${at} ES ${misstates(tooDeep)}`, tooDeep],
    [tests.independence, `Exceedances of the ${at} VaR are not independent`, cluster],
    [tests.dynamicQuantile, `Exceedances of the ${at} VaR are predictable`, tooMany],
  ];
  return charges.flatMap(([test, headline, dangerous]) =>
    charge(test, `${test.label} at ${at}`, headline, dangerous),
  );
}

/** One verdict on all the tests. Bonferroni's correction lets right forecasts fail at most one time in twenty. */
export function judgeForecasts({
  levels,
  berkowitz,
  forecasts,
  nonOverlapping,
}: Omit<Evaluation, 'verdict'>): Verdict {
  const charges = [
    ...levels.flatMap(levelCharges),
    ...charge(berkowitz, berkowitz.label, 'The forecasts are off centre, or of the wrong width', false),
  ];
  const failing = (significance: number): Charge[] =>
    charges.filter(({ pValue }) => pValue * charges.length < significance);
  const tested = `${nonOverlapping ?? forecasts} ${nonOverlapping === undefined ? '' : 'non-overlapping '}forecasts`;

  const grave = failing(STRONG_EVIDENCE).find(({ dangerous }) => dangerous);
  const failed = failing(SIGNIFICANCE);
  const worst = grave ?? failed.find(({ dangerous }) => dangerous) ?? failed.at(0);
  if (worst) {
    return {
      level: grave ? 'bad' : 'caution',
      headline: worst.headline,
      detail:
        `${worst.verdict} (${worst.source}.) On ${tested}, ${failed.length} of ${charges.length} tests ` +
        `${failed.length === 1 ? 'fails' : 'fail'} even after allowing for their number.`,
    };
  }
  const lately = levels.find(({ recentTrafficLight }) => recentTrafficLight?.zone === 'red');
  if (lately) {
    return {
      level: 'caution',
      headline: `The ${percent(lately.level)} VaR has lately understated the risk`,
      detail: `The tests pass on all ${tested}, but not the latest. ${lately.recentTrafficLight?.verdict}`,
    };
  }
  const needed = Math.ceil(MIN_EXPECTED / levels[0].level);
  if ((nonOverlapping ?? forecasts) < needed) {
    return {
      level: 'caution',
      headline: `Too few forecasts to judge the ${percent(levels[0].level)} VaR`,
      detail: `No test fails after allowing for their number, but ${tested} would miss most faults. Test on at least ${needed}.`,
    };
  }
  const alone = charges.filter(({ rejected }) => rejected).map(({ source }) => source);
  return {
    level: 'good',
    headline: 'VaR and ES pass the backtest',
    detail:
      `On ${tested}, none of ${charges.length} tests fails` +
      (alone.length > 0
        ? ` after allowing for their number. Taken alone, these would: ${alone.join('; ')}.`
        : '.'),
  };
}
