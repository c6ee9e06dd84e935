import { useMemo, type ReactNode } from 'react';
import { learningCharts } from '../../views/fit/learning.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import type { ResultProps } from './result-props.ts';

export function LearningTab({ detail, result }: ResultProps): ReactNode {
  const { wide, small } = useMemo(() => learningCharts(result, detail), [detail, result]);
  return (
    <LinkedZoom>
      <p className="muted">
        What was known on each date, from the data so far.
        {wide.length > 1 && ' Log odds above zero favour a regressor.'}
      </p>
      {wide.map((chart, index) => (
        <ChartPanel key={chart.title} chart={chart} height={170} zoomControls={index === 0} />
      ))}
      <div className="columns filled">
        {small.map((chart) => (
          <ChartPanel key={chart.title} chart={chart} height={150} />
        ))}
      </div>
    </LinkedZoom>
  );
}
