import { useMemo, useState, type ReactNode } from 'react';
import { isFactorVolatility, isPanic } from '../../charts/factors.ts';
import { estimateChart, isPit, isVolatility, observedChart } from '../../charts/results.ts';
import type { TimeSeries } from '../../engine/result.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { choicesOf, InlineSelect } from '../ui/fields.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import type { ResultProps } from './result-props.ts';

export const scales = [
  { value: true, label: 'Annualised' },
  { value: false, label: 'Per period' },
];

const hasOwnTab = (series: TimeSeries): boolean =>
  isPit(series) || isPanic(series) || isFactorVolatility(series);

/** Every estimated series of one column, over that column's data, on one zoom. */
export function SeriesPanels({ detail, result }: ResultProps): ReactNode {
  const { names, periodsPerYear } = detail.sample;
  const subjects = [
    ...new Set([
      ...result.series.filter((series) => !hasOwnTab(series)).map((series) => series.subject),
      ...names,
    ]),
  ];
  const [subject, setSubject] = useState(subjects[0]);
  const [annualised, setAnnualised] = useState(true);
  const { charts, estimates, hasVolatility } = useMemo(() => {
    const all = result.series.filter((series) => series.subject === subject && !hasOwnTab(series));
    const filteredBeside = ({ quantity, timing }: TimeSeries): TimeSeries | undefined =>
      timing === 'smoothed'
        ? all.find((other) => other.quantity === quantity && other.timing === 'filtered')
        : undefined;
    const own = all.filter((series) => !all.some((other) => filteredBeside(other) === series));
    const volatility = own.find(isVolatility);
    const column = detail.sample.names.indexOf(subject);
    return {
      estimates: own.length,
      hasVolatility: volatility !== undefined,
      charts: [
        ...own.map((series) => estimateChart(series, detail, annualised, filteredBeside(series))),
        ...(column < 0 ? [] : [observedChart(column, detail, volatility)]),
      ],
    };
  }, [detail, result, subject, annualised]);

  const controls = (
    <>
      {subjects.length > 1 && (
        <InlineSelect label="Series" value={subject} choices={choicesOf(subjects)} onChange={setSubject} />
      )}
      {hasVolatility && periodsPerYear !== undefined && (
        <Segmented label="Scale" value={annualised} choices={scales} onChange={setAnnualised} />
      )}
    </>
  );
  return (
    <LinkedZoom>
      {charts.map((chart, index) => (
        <ChartPanel
          key={index}
          chart={chart}
          height={index < estimates ? 200 : 160}
          zoomControls={index === 0}
          actions={index === 0 && controls}
        />
      ))}
    </LinkedZoom>
  );
}
