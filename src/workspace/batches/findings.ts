// What is flagged in a series' row, and why.
import { commonest } from '../../data/arrays.ts';
import { isVolatility } from '../../engine/quantities.ts';
import type { BacktestResult, BacktestSummary } from '../../engine/risk/backtest-types.ts';
import { percent, SIGNIFICANCE } from '../../engine/risk/checks/finding.ts';
import type { TimeSeries } from '../../engine/result.ts';
import type { Member } from './summaries.ts';
import type { RunStore } from '../runs/rows.ts';
import type { RunSummary } from '../runs/types.ts';
import type { BatchFlag } from './types.ts';

export type Finding = [flag: BatchFlag, reason: string];

/** What a row needs of a finished run beyond its summary. */
export interface Digest {
  /** In the last period. */
  volatility?: number;
  hasDraws?: boolean;
  /** Of a backtest: its fits that failed or did not converge. */
  unsoundFits?: number;
}

export function backtestDigest(runs: RunStore, run: string): Digest {
  const windows = runs.resultPart<Pick<BacktestResult, 'windows'>>(run, 'backtest', 0)?.windows ?? [];
  return {
    unsoundFits: windows.filter(({ failure, verdict }) => failure !== undefined || verdict?.level === 'bad')
      .length,
  };
}

export function fitDigest(runs: RunStore, run: string): Digest {
  const hasDraws = runs.resultPart<{ drawNames?: string[] }>(run, 'fit', 0)?.drawNames !== undefined;
  for (let position = 0; ; position++) {
    const series = runs.resultPart<TimeSeries>(run, 'series', position);
    if (!series || isVolatility(series)) return { hasDraws, volatility: series?.mean.at(-1) };
  }
}

/** Kupiec's and Christoffersen's tests at every level, with Bonferroni's correction for their number. */
export function coverageFindings({ levels }: Pick<BacktestSummary, 'levels'>): Finding[] {
  const threshold = SIGNIFICANCE / (2 * Object.keys(levels).length);
  return Object.entries(levels).flatMap(([level, all]): Finding[] => {
    const { kupiecP = 1, christoffersenP = 1, exceedances } = all.nonOverlapping ?? all;
    if (Math.min(kupiecP, christoffersenP) >= threshold) return [];
    const expected = all.nonOverlapping ? Number(level) * all.nonOverlapping.forecasts : all.expected;
    const fault =
      kupiecP >= threshold
        ? 'fails conditional coverage'
        : `${exceedances > expected ? 'understates' : 'overstates'} the risk`;
    const count = `${exceedances} ${all.nonOverlapping ? 'non-overlapping ' : ''}exceedances, ${expected.toFixed(1)} expected`;
    return [['failed-coverage', `The ${percent(Number(level))} VaR ${fault}: ${count}`]];
  });
}

export function fitFlags({ verdict }: RunSummary, { hasDraws }: Digest): Finding[] {
  if (!verdict || verdict.level === 'good') return [];
  // Any doubt about chains is one about convergence. A cautious maximum was found, and only says little.
  return [[verdict.level === 'bad' || hasDraws ? 'not-converged' : 'caution', verdict.headline]];
}

export function backtestFlags({ verdict, backtest }: RunSummary, { unsoundFits }: Digest): Finding[] {
  if (!verdict || !backtest) return [];
  // A backtest's verdict is bad only on strong evidence that VaR or ES would expose the user to losses.
  const flag = verdict.level === 'bad' ? 'failed-coverage' : 'caution';
  const doubt: Finding[] = verdict.level === 'good' ? [] : [[flag, verdict.headline]];
  const unsound: Finding[] = unsoundFits
    ? [['not-converged', `${unsoundFits} of ${backtest.windows} fits failed or did not converge`]]
    : [];
  const coverage = coverageFindings(backtest);
  // The verdict is left out where it only repeats one of these.
  const isRepeat =
    /^\d+ of \d+ /.test(verdict.headline) ||
    coverage.some(([, reason]) => reason.startsWith(verdict.headline));
  return [...unsound, ...coverage, ...(isRepeat ? [] : doubt)];
}

/** Each series is read on its own, and a misread or stale one would look like the rest. */
const traits: ((member: Member) => string | undefined)[] = [
  ({ values, summary }) => values && `Read as ${values === 'returns' ? `${summary?.unit} returns` : values}`,
  ({ summary }) => summary?.lastDate && `Ends on ${summary.lastDate}`,
];

/** Returns a function that says how a series differs from the most usual. */
export function oddities(members: Member[]): (member: Member) => Finding[] {
  const usual = traits.map((trait) => commonest(members.flatMap((member) => trait(member) ?? [])));
  return (member) =>
    traits.flatMap((trait, index): Finding[] => {
      const own = trait(member);
      return own === undefined || own === usual[index] ? [] : [['caution', `${own}, unlike most series`]];
    });
}
