import { useMemo, type ReactNode } from 'react';
import {
  factorAdvice,
  factorTableNames,
  factorCharts,
  loadingCharts,
  varianceExplainedChart,
} from '../../views/fit/factors.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { withFieldNames } from '../ui/field-names.ts';
import { Notice } from '../ui/Notice.tsx';
import { storedTable } from '../../views/table.ts';
import { TablePanel } from '../ui/TablePanel.tsx';
import type { ResultProps } from './result-props.ts';

/** More bars than this need the whole width. */
const MAX_SERIES_SIDE_BY_SIDE = 20;

/** It backs the advice, and so stands under it. */
const isCount = ({ name }: { name: string }): boolean => name === 'factor-count';

export function FactorsTab({ detail, result }: ResultProps): ReactNode {
  const { bars, paths } = useMemo(
    () => ({
      bars: [...loadingCharts(result), varianceExplainedChart(result)].filter((chart) => chart !== undefined),
      paths: factorCharts(result, detail),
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
      {result.tables.filter(isCount).map((table) => (
        <TablePanel key={table.name} table={storedTable(table)} />
      ))}
      <div className={detail.sample.names.length > MAX_SERIES_SIDE_BY_SIDE ? 'stack' : 'columns filled'}>
        {bars.map((chart) => (
          <ChartPanel key={chart.title} chart={chart} height={200} />
        ))}
      </div>
      <LinkedZoom>
        {paths.map((chart, index) => (
          <ChartPanel key={chart.title} chart={chart} zoomControls={index === 0} />
        ))}
      </LinkedZoom>
      <div className="columns filled">
        {result.tables
          .filter((table) => factorTableNames.includes(table.name) && !isCount(table))
          .map((table) => (
            <TablePanel key={table.name} table={storedTable(table)} />
          ))}
      </div>
    </>
  );
}
