// A fit's series over time, whatever they measure.
import { extent } from '../../data/arrays.ts';
import { mean } from '../../engine/numerics/statistics.ts';
import { describeQuantity, isVolatility } from '../../engine/quantities.ts';
import type { Chart } from '../charts/chart.ts';
import { capitalise, formatNumber } from '../format.ts';
import { subjectCharts, subjectsOf, timingWords } from '../fit/results.ts';
import type { FitResult, TimeSeries } from '../../engine/result.ts';
import { charts, remark, type Block } from '../section.ts';
import { asOf, periodCell } from '../periods.ts';
import { cellTable, figure } from '../table.ts';
import { MAX_SERIES_ROWS } from './setup.ts';
import type { ReportedRun } from './source.ts';

const MAX_CHARTS = 12;

/** Whole subjects, for as long as there is room. Those that are not columns, such as factors, come first. */
export function seriesCharts(run: ReportedRun, result: FitResult): { drawn: Chart[]; blocks: Block[] } {
  const isColumn = (subject: string): number => Number(run.sample.names.includes(subject));
  const subjects = subjectsOf(result, run).sort((a, b) => isColumn(a) - isColumn(b));
  const drawn: Chart[] = [];
  let shown = 0;
  for (const subject of subjects) {
    const own = subjectCharts(subject, result, run, true).charts;
    if (shown > 0 && drawn.length + own.length > MAX_CHARTS) break;
    drawn.push(...own);
    shown++;
  }
  const rest = remark(
    `Drawn for the first ${shown} of ${subjects.length} series. The tables cover the others.`,
  );
  return { drawn, blocks: [...charts(drawn), ...(shown < subjects.length ? [rest] : [])] };
}

const kindOf = ({ timing, quantity }: TimeSeries): string => `${timingWords[timing]}: ${quantity}`;

/** Volatility is annualised as in its charts. */
export function latestTable(run: ReportedRun, all: TimeSeries[], maxRows = MAX_SERIES_ROWS): Block[] {
  const { unit, periodsPerYear } = run.sample;
  const last = run.summary.observations - 1;
  const rows = [...Map.groupBy(all, kindOf).values()].flat().map((series) => {
    const scale = isVolatility(series) ? Math.sqrt(periodsPerYear ?? 1) : 1;
    const suffix = isVolatility(series) && unit === 'percent' ? '%' : '';
    const present = series.mean.filter(Number.isFinite);
    const values = [
      series.mean[last],
      series.lower?.[last],
      series.upper?.[last],
      mean(present),
      extent(present)[1],
    ];
    return [
      series.subject,
      `${capitalise(series.quantity)}, ${series.timing}`,
      ...values.map((value = NaN) => figure(scale * value, (own) => formatNumber(own) + suffix)),
    ];
  });
  const volatility = `volatility is ${periodsPerYear ? 'annualised' : 'per period'}${unit ? `, in ${unit}` : ''}`;
  const subtitle = [
    `For ${asOf(run, last)}, beside the whole sample`,
    all.some(({ timing }) => timing === 'forecast') && 'a forecast is of that period, not of the next',
    all.some(isVolatility) && volatility,
  ];
  const headings = [
    'Series',
    'Estimate of',
    'Latest',
    '90% band, lower',
    '90% band, upper',
    'Average',
    'Highest',
  ];
  const hasBands = all.some(({ lower }) => lower);
  const kept = <Item>(row: Item[]): Item[] => (hasBands ? row : row.toSpliced(3, 2));
  return cellTable(
    { title: 'Latest estimates', subtitle: subtitle.filter(Boolean).join(' · '), maxRows },
    kept(headings),
    rows.map(kept),
  );
}

/** Where there are several series and only some may be drawn, a workbook has all of each kind side by side. */
export function seriesSheets(run: ReportedRun, { series }: FitResult): Block[] {
  const { observations } = run.summary;
  const kinds = Map.groupBy(
    series.filter((one) => describeQuantity(one).topic !== 'residuals'),
    kindOf,
  );
  return [...kinds.values()]
    .filter((group) => group.length > 1)
    .map((group) => ({
      kind: 'sheet',
      title: `All ${group[0].quantity}, ${group[0].timing}${isVolatility(group[0]) ? `, per period, ${run.sample.unit ?? 'as the data'}` : ''}`,
      cells: observations * (group.length + 1),
      data: () => ({
        columns: [run.times ? 'Date' : 'Observation', ...group.map(({ subject }) => subject)],
        rows: Array.from({ length: observations }, (_, period) => {
          const { value, text } = periodCell(run, period);
          return [value ?? text, ...group.map((one) => one.mean[period])];
        }),
      }),
    }));
}
