// A simulation study in words, tables and charts, for the screen and the command alike.
import { firstFew } from '../../engine/first-few.ts';
import type { Verdict } from '../../engine/result.ts';
import type { StudyDesign } from '../../engine/study/design.ts';
import type { MethodRecord, Performance, StudySummary } from '../../engine/study/summary.ts';
import { categoryChart } from '../charts/category-chart.ts';
import type { Chart } from '../charts/chart.ts';
import { list, remark, verdictNotice, type Block } from '../section.ts';
import {
  column,
  compactTable,
  figure,
  figureColumn,
  textColumn,
  type Column,
  type NamedTable,
} from '../table.ts';
import { decimalsFor, formatCount, formatFixed, formatNumber, formatPercent } from '../format.ts';

type Studied = StudySummary & { design: StudyDesign };

/** A bias of more Monte Carlo errors than this is reported. */
const CLEAR_BIAS = 3;
/** With fewer replications, the Monte Carlo errors are themselves too rough to judge by. */
const FEW_REPLICATIONS = 20;
const MAX_NAMES = 6;
export const MAX_STUDY_CHARTS = 12;

export const describeDesign = ({ replications, length, seed }: StudyDesign): string =>
  `${formatCount(replications, 'replication')} of ${formatCount(length, 'period')}, seed ${seed}`;

const rowsOf = ({ performance }: StudySummary, name: string): Performance[] =>
  performance.filter(({ parameter }) => parameter === name);

function isBest(study: StudySummary, row: Performance): boolean {
  const rivals = rowsOf(study, row.parameter);
  return rivals.length > 1 && rivals.every(({ rmse }) => row.rmse <= rmse);
}

export function studyVerdict(study: Studied): Pick<Verdict, 'level' | 'headline'> & { sentences: string[] } {
  const { performance, methods, warnings, replications } = study;
  if (performance.length === 0)
    return { level: 'bad', headline: 'Too few fits for any figure', sentences: warnings };
  if (replications < FEW_REPLICATIONS) {
    const headline = `Only ${formatCount(replications, 'replication')}: the figures and their errors are rough`;
    return { level: 'caution', headline, sentences: warnings };
  }
  const say = (applies: (row: Performance) => boolean, words: string): string[] =>
    methods.flatMap(({ method }) => {
      const rows = performance.filter((row) => row.method === method && applies(row));
      const names = rows.map(({ parameter }) => parameter);
      return names.length > 0 ? `${method} ${words} ${firstFew(names, MAX_NAMES)}` : [];
    });
  const lowest = say((row) => isBest(study, row), 'for');
  const biased = say(({ bias, biasMcse }) => Math.abs(bias) > CLEAR_BIAS * biasMcse, 'in');
  const bias =
    biased.length > 0
      ? `Bias beyond ${CLEAR_BIAS} Monte Carlo errors: ${biased.join('; ')}`
      : `No bias beyond ${CLEAR_BIAS} Monte Carlo errors`;
  const ranking = `Lowest RMSE: ${lowest.join('; ')}. A gap within the Monte Carlo errors may be chance.`;
  return {
    level: warnings.length + biased.length > 0 ? 'caution' : 'good',
    headline: bias,
    sentences: [...(lowest.length > 0 ? [ranking] : []), ...warnings],
  };
}

function performanceTable(study: Studied): NamedTable[] {
  /** A parameter's figures all have the same decimals. */
  function format(row: Performance, value: number): string {
    const minRmse = Math.min(...rowsOf(study, row.parameter).map(({ rmse }) => rmse));
    return minRmse > 1e-6 && Math.abs(value) < 1e6
      ? formatFixed(value, decimalsFor(minRmse, 3))
      : formatNumber(value, 3);
  }
  const accuracy = (heading: string, help: string, key: 'mean' | 'bias' | 'rmse'): Column<Performance> =>
    column(
      heading,
      (row) => ({
        value: row[key],
        text: format(row, row[key]) + (key === 'mean' ? '' : ` ± ${format(row, row[`${key}Mcse`])}`),
        isStrong: key === 'rmse' && isBest(study, row),
      }),
      { help, isFigure: true },
    );
  return compactTable<Performance>(
    { name: 'summary', title: 'Accuracy, ± Monte Carlo errors' },
    study.performance,
    [
      textColumn('Parameter', ({ parameter }) => parameter),
      textColumn('Method', ({ method }) => method),
      figureColumn(
        'True',
        ({ truth }) => truth,
        (value) => String(value).replace('-', '−'),
      ),
      accuracy('Mean', 'The mean of the estimates.', 'mean'),
      accuracy('Bias', 'The mean estimate less the true value.', 'bias'),
      accuracy('RMSE', 'The root mean squared error: bias and spread together. The lowest is bold.', 'rmse'),
      column(
        'Coverage',
        ({ coverage, coverageMcse = 0 }) =>
          figure(coverage, (own) => `${formatPercent(own, 1)} ± ${formatFixed(100 * coverageMcse, 1)}`),
        { help: 'The share of the 95% intervals that hold the true value.', isFigure: true },
      ),
    ],
  );
}

export function studyTables(study: Studied): NamedTable[] {
  return [
    ...performanceTable(study),
    ...compactTable<MethodRecord>({ name: 'methods', title: 'Methods' }, study.methods, [
      textColumn('Method', ({ method }) => method),
      figureColumn('Fits', ({ fits }) => fits, formatFixed),
      figureColumn('Failed', ({ failed }) => failed, formatFixed, {
        help: 'Replications without estimates. The figures leave them out.',
      }),
      figureColumn('Doubtful', ({ doubtful }) => doubtful, formatFixed, {
        help: 'Fits that the method itself judged unreliable. The figures include them.',
      }),
      figureColumn(
        'CPU seconds per fit',
        ({ cpuSeconds }) => cpuSeconds,
        (value) => formatFixed(value, 3),
        { help: 'All chains together, with warm-up.' },
      ),
    ]),
  ];
}

/** The verdict comes last, where a terminal leaves the reader. */
export function studyBlocks(study: Studied): Block[] {
  const verdict = studyVerdict(study);
  return [
    remark(`${study.design.title}: ${describeDesign(study.design)}`),
    ...studyTables(study),
    verdictNotice(verdict),
    ...list(verdict.sentences),
  ];
}

export function studyCharts(study: Studied): Chart[] {
  return study.design.estimated.slice(0, MAX_STUDY_CHARTS).flatMap((name) => {
    const rows = rowsOf(study, name);
    if (rows.length === 0) return [];
    const chart = categoryChart({
      title: `Error in ${name}`,
      subtitle: `Estimate less ${rows[0].truth}`,
      categories: rows.map(({ method }) => method),
      bars: [{ name: 'Bias', colour: 0, values: rows.map(({ bias }) => bias) }],
      interval: {
        name: 'Middle 90% of errors',
        lower: rows.map(({ lower, truth }) => lower - truth),
        upper: rows.map(({ upper, truth }) => upper - truth),
      },
    });
    return { ...chart, data: () => ({ ...chart.data(), columns: chart.data().columns.with(0, 'Method') }) };
  });
}
