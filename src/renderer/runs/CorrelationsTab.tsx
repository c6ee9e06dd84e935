import { keepPreviousData } from '@tanstack/react-query';
import { useMemo, useState, type ReactNode } from 'react';
import { periodCell } from '../../views/periods.ts';
import { correlationHeatMap, correlationPathChart } from '../../views/fit/correlations.ts';
import { useOperation } from '../api/hooks.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { choicesOf, InlineSelect } from '../ui/fields.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';
import { Loading } from '../ui/states.tsx';
import type { ResultProps } from './result-props.ts';

const MAX_SERIES_SIDE_BY_SIDE = 20;
const unchanging = { placeholderData: keepPreviousData, staleTime: Infinity, structuralSharing: false };

export function CorrelationsTab({ detail }: ResultProps): ReactNode {
  const { run, observations, columns: names } = detail.summary;
  const [period, setPeriod] = useState(observations - 1);
  const [pair, setPair] = useState<[string, string]>([names[0], names[1]]);
  const matrix = useOperation('correlationMatrix', { run, period }, unchanging);
  const path = useOperation('correlationPath', { run, pair }, unchanging);
  const heatMap = useMemo(
    () => matrix.data && correlationHeatMap(matrix.data, detail),
    [matrix.data, detail],
  );
  const drawn = matrix.data?.period;
  const line = useMemo(
    () => path.data && correlationPathChart(path.data, detail, drawn),
    [path.data, detail, drawn],
  );
  const error = matrix.error ?? path.error;
  const isWide = names.length > MAX_SERIES_SIDE_BY_SIDE;
  const [a, b] = pair;
  return (
    <>
      <div className="panel correlation-controls">
        <label className="inline-field">
          {detail.times ? 'Date' : 'Observation'}
          <input
            type="range"
            max={observations - 1}
            value={period}
            aria-valuetext={periodCell(detail, period).text}
            onChange={(event) => setPeriod(event.target.valueAsNumber)}
          />
        </label>
        <strong>{periodCell(detail, period).text}</strong>
        <InlineSelect
          label="Pair"
          value={a}
          choices={choicesOf(names)}
          onChange={(name) => setPair([name, name === b ? a : b])}
        />
        <InlineSelect
          label="and"
          value={b}
          choices={choicesOf(names.filter((name) => name !== a))}
          onChange={(name) => setPair([a, name])}
        />
      </div>
      <ErrorNotice error={error} />
      <div className={isWide ? 'stack' : 'columns'}>
        {heatMap ? <ChartPanel chart={heatMap} height={isWide ? 640 : 382} /> : !error && <Loading />}
        {line ? <ChartPanel chart={line} height={isWide ? 200 : 360} zoomControls /> : !error && <Loading />}
      </div>
    </>
  );
}
