import { useMemo, type ReactNode } from 'react';
import {
  factorAdvice,
  factorTableNames,
  factorVolatilityCharts,
  loadingCharts,
  varianceExplainedChart,
} from '../../charts/factors.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { withFieldNames } from '../fit/draft.ts';
import { Notice } from '../ui/Notice.tsx';
import { ResultTablePanel } from '../ui/ResultTablePanel.tsx';
import type { ResultProps } from './result-props.ts';

/** More bars than this need the whole width. */
const MOST_SERIES_SIDE_BY_SIDE = 20;

export function FactorsTab({ detail, result }: ResultProps): ReactNode {
  const { bars, volatilities } = useMemo(
    () => ({
      bars: [...loadingCharts(result), varianceExplainedChart(result)].filter((chart) => chart !== undefined),
      volatilities: factorVolatilityCharts(result, detail),
    }),
    [detail, result],
  );
  const advice = factorAdvice(result);
  return (
    <>
      {advice.length > 0 && (
        <Notice tone="info" title="How many factors?">
          {withFieldNames(advice.join(' '))}
        </Notice>
      )}
      <div className={detail.sample.names.length > MOST_SERIES_SIDE_BY_SIDE ? 'stack' : 'columns filled'}>
        {bars.map((chart) => (
          <ChartPanel key={chart.title} chart={chart} height={200} />
        ))}
      </div>
      <LinkedZoom>
        {volatilities.map((chart, index) => (
          <ChartPanel key={chart.title} chart={chart} zoomControls={index === 0} />
        ))}
      </LinkedZoom>
      <div className="columns filled">
        {result.tables
          .filter(({ name }) => factorTableNames.includes(name))
          .map((table) => (
            <ResultTablePanel key={table.name} table={table} />
          ))}
      </div>
    </>
  );
}
