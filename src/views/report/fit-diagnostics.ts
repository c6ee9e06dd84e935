// Whether a fit can be trusted: its chains, and its residuals.
import { autocorrelationChart, rankChart, traceChart } from '../fit/draws.ts';
import { capitalise, formatPercent, formatProbability } from '../format.ts';
import type { NamedDraws } from '../fit/pairs.ts';
import { worstMixingFirst } from '../fit/parameter-order.ts';
import {
  CHECKS_NOTE,
  MIN_RESIDUALS,
  isFailed,
  residualChecks,
  residualsOf,
  residualVerdict,
  type ResidualCheck,
} from '../fit/residual-checks.ts';
import { correlogramChart, pitChart, quantileChart } from '../fit/residuals.ts';
import { isOfRisk } from '../fit/results.ts';
import { isPit, type FitResult, type TimeSeries, type Verdict } from '../../engine/result.ts';
import { charts, headed, onlySome, remark, verdictNotice, type Block } from '../section.ts';
import { cellTable, figure, share, type Cell } from '../table.ts';
import { convergenceTable, FEW_PARAMETERS } from './parameters.ts';
import { MAX_SERIES_ROWS } from './setup.ts';

const MAX_DRAWN_PARAMETERS = 6;

/** The first few; in a large model, those that mix worst. */
export function drawnParameters({ draws, parameters }: FitResult): { chosen: NamedDraws[]; note: Block[] } {
  if (!draws) return { chosen: [], note: [] };
  const sampled = parameters.filter(({ name }) => draws.names.includes(name));
  const isLarge = sampled.length > FEW_PARAMETERS;
  const chosen = (isLarge ? worstMixingFirst(sampled) : sampled)
    .slice(0, MAX_DRAWN_PARAMETERS)
    .map(({ name }) => ({ name, chains: draws.values[draws.names.indexOf(name)] }));
  const what = isLarge ? 'parameters: those that mix worst' : 'parameters';
  return { chosen, note: onlySome(chosen.length, sampled.length, what) };
}

function chainBlocks(result: FitResult): Block[] {
  const { chosen, note } = drawnParameters(result);
  if (chosen.length === 0) return [];
  return [
    remark(
      'Healthy chains overlap in their traces, lie flat around 1 in their ranks, and lose their autocorrelation quickly.',
    ),
    ...charts(
      chosen.flatMap(({ name, chains }) =>
        [traceChart, rankChart, autocorrelationChart].map((chartOf) => chartOf(name, chains)),
      ),
      3,
      150,
    ),
    ...note,
    ...cellTable(
      { title: 'Acceptance', subtitle: 'After warm-up. A low rate slows the chains but does not bias them' },
      ['Move', 'Accepted'],
      Object.entries(result.acceptance ?? {}).map(([move, rate]) => [
        capitalise(move),
        share(rate, formatPercent),
      ]),
    ),
  ];
}

interface Residuals {
  subject: string;
  pits: Float64Array;
  residuals: Float64Array;
  checks: ResidualCheck[];
  verdict: Verdict;
}

/** Of each series that has enough of them. */
export function judgedResiduals(result: FitResult): Residuals[] {
  const ofRisk = isOfRisk(result);
  return result.series.filter(isPit).flatMap(({ subject, mean }: TimeSeries) => {
    const pits = mean.filter(Number.isFinite);
    if (pits.length < MIN_RESIDUALS) return [];
    const residuals = residualsOf(pits);
    const checks = residualChecks(residuals, ofRisk);
    return [{ subject, pits, residuals, checks, verdict: residualVerdict(checks, ofRisk) }];
  });
}

export function residualsNotice(all: Residuals[]): Block[] {
  const verdicts = all.map(({ verdict }) => verdict);
  if (verdicts.length <= 1) return verdicts.map(verdictNotice);
  const misfits = verdicts.filter(({ level }) => level !== 'good').length;
  const several: Verdict = {
    level: 'caution',
    headline: `The residuals show misfit in ${misfits} of ${all.length} series`,
    detail: 'Each series is judged at 5%, so one in twenty does by chance.',
  };
  return [verdictNotice(misfits === 0 ? verdicts[0] : several)];
}

function checksTable(all: Residuals[]): Block[] {
  const pValue = (check: ResidualCheck, checks: ResidualCheck[]): Cell => ({
    ...figure(check.pValue, formatProbability),
    ...(isFailed(check, checks) && { tone: 'caution' }),
  });
  if (all.length > 1) {
    return cellTable(
      { title: 'Checks: p-values', subtitle: `Bold ones fail. ${CHECKS_NOTE}`, maxRows: MAX_SERIES_ROWS },
      ['Series', ...all[0].checks.map(({ question }) => question)],
      all.map(({ subject, checks }) => [subject, ...checks.map((check) => pValue(check, checks))]),
    );
  }
  const [{ checks }] = all;
  return cellTable(
    { title: 'Checks', subtitle: CHECKS_NOTE },
    ['Question', 'Answer', 'Test', 'Statistic', 'p'],
    checks.map((check) => [
      check.question,
      isFailed(check, checks) ? { text: 'No', tone: 'caution' } : { text: 'Within chance', tone: 'good' },
      check.test,
      figure(check.statistic),
      pValue(check, checks),
    ]),
  );
}

function residualCharts(all: Residuals[]): Block[] {
  const [{ subject, pits, residuals }] = all;
  const squares = residuals.map((value) => value * value);
  const drawn = [
    quantileChart(residuals),
    pitChart(pits),
    correlogramChart('Autocorrelation of residuals', residuals),
    correlogramChart('Autocorrelation of squared residuals', squares),
  ];
  return [...charts(drawn, 2, 180), ...onlySome(1, all.length, `series: ${subject}`)];
}

/** A comparison has many fits, and so takes each without its pictures. */
export function fitDiagnostics(result: FitResult, length: 'full' | 'brief'): Block[] {
  const all = judgedResiduals(result);
  const opening = [verdictNotice(result.verdict), ...convergenceTable(result)];
  const checks = all.length > 0 ? [...residualsNotice(all), ...checksTable(all)] : [];
  if (length === 'brief') return [...opening, ...checks];
  return [
    ...opening,
    ...headed('Chains', chainBlocks(result)),
    ...headed('Residuals', all.length > 0 ? [...checks, ...residualCharts(all)] : []),
  ];
}
