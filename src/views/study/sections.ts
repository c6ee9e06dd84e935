// A simulation study in words, tables and charts, for the screen and the command alike.
import type { Verdict } from '../../engine/result.ts';
import type { StudyDesign } from '../../engine/study/design.ts';
import type { MethodRecord, Performance, StudySummary } from '../../engine/study/summary.ts';
import { categoryChart } from '../charts/category-chart.ts';
import type { Chart } from '../charts/chart.ts';
import { figureColumn, tableOf, textCell, textColumn, type ColumnOf, type SectionTable } from '../section.ts';
import { decimalsFor, formatCount, formatFixed, formatNumber, formatPercent } from '../format.ts';

type Studied = StudySummary & { design: StudyDesign };

/** In Monte Carlo errors. */
const CLEAR_BIAS = 3;
/** With fewer, the errors are themselves too rough to judge by. */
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

function namesOf(rows: Performance[]): string {
  const names = rows.slice(0, MAX_NAMES).map(({ parameter }) => parameter);
  return names.join(', ') + (rows.length > MAX_NAMES ? ` and ${rows.length - MAX_NAMES} more` : '');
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
      return rows.length > 0 ? `${method} ${words} ${namesOf(rows)}` : [];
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

function performanceTable(study: Studied): SectionTable[] {
  /** A parameter's figures all have the same decimals. */
  function format(row: Performance, value: number): string {
    const least = Math.min(...rowsOf(study, row.parameter).map(({ rmse }) => rmse));
    return least > 1e-6 && Math.abs(value) < 1e6
      ? formatFixed(value, decimalsFor(least, 3))
      : formatNumber(value, 3);
  }
  const column = (heading: string, help: string, key: 'mean' | 'bias' | 'rmse'): ColumnOf<Performance> => ({
    heading,
    help,
    kind: 'figure',
    cell: (row) => ({
      value: row[key],
      text: format(row, row[key]) + (key === 'mean' ? '' : ` ± ${format(row, row[`${key}Mcse`])}`),
      ...(key === 'rmse' && isBest(study, row) && { strong: true }),
    }),
  });
  return tableOf<Performance>('summary', 'Accuracy, ± Monte Carlo errors', study.performance, [
    textColumn('Parameter', ({ parameter }) => parameter),
    textColumn('Method', ({ method }) => method),
    figureColumn(
      'True',
      ({ truth }) => truth,
      (value) => String(value).replace('-', '−'),
    ),
    column('Mean', 'The mean of the estimates.', 'mean'),
    column('Bias', 'The mean estimate less the true value.', 'bias'),
    column('RMSE', 'The root mean squared error: bias and spread together. The lowest is bold.', 'rmse'),
    {
      heading: 'Coverage',
      help: 'The share of the 95% intervals that hold the true value.',
      kind: 'figure',
      cell: ({ coverage, coverageMcse = 0 }) =>
        coverage === undefined
          ? textCell(null)
          : {
              value: coverage,
              text: `${formatPercent(coverage, 1)} ± ${formatFixed(100 * coverageMcse, 1)}`,
            },
    },
  ]);
}

export function studyTables(study: Studied): SectionTable[] {
  return [
    ...performanceTable(study),
    ...tableOf<MethodRecord>('methods', 'Methods', study.methods, [
      textColumn('Method', ({ method }) => method),
      figureColumn('Fits', ({ fits }) => fits, formatFixed),
      figureColumn(
        'Failed',
        ({ failed }) => failed,
        formatFixed,
        'Replications without estimates. The figures leave them out.',
      ),
      figureColumn(
        'Doubtful',
        ({ doubtful }) => doubtful,
        formatFixed,
        'Fits that the method itself judged unreliable. The figures include them.',
      ),
      figureColumn(
        'CPU seconds per fit',
        ({ cpuSeconds }) => cpuSeconds,
        (value) => formatFixed(value, 3),
        'All chains together, with warm-up.',
      ),
    ]),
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
