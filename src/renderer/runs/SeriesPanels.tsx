import { useMemo, useState, type ReactNode } from 'react';
import { subjectCharts, subjectsOf } from '../../views/fit/results.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { NameSelect } from '../ui/fields.tsx';
import type { ResultProps } from './result-props.ts';

export const scales = [
  { value: true, label: 'Annualised' },
  { value: false, label: 'Per period' },
];

/** Every estimated series of one column, over that column's data, on one zoom. */
export function SeriesPanels({ detail, result }: ResultProps): ReactNode {
  const { periodsPerYear } = detail.sample;
  const subjects = subjectsOf(result, detail);
  const [subject, setSubject] = useState(subjects[0]);
  const [annualised, setAnnualised] = useState(true);
  const { charts, estimates, hasVolatility } = useMemo(
    () => subjectCharts(subject, result, detail, annualised),
    [detail, result, subject, annualised],
  );

  const controls = (
    <>
      <NameSelect label="Series" names={subjects} value={subject} onChange={setSubject} />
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
