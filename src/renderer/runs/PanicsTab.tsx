import { useMemo, useState, type ReactNode } from 'react';
import { panicChart, panicSeries } from '../../views/fit/factors.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { NamePicker } from '../ui/NamePicker.tsx';
import type { ResultProps } from './result-props.ts';

const SHOWN_AT_FIRST = 12;

export function PanicsTab({ detail, result }: ResultProps): ReactNode {
  const { names } = detail.sample;
  const [shown, setShown] = useState(names.slice(0, SHOWN_AT_FIRST));
  const { overall, byAsset } = useMemo(() => {
    const { any, assets } = panicSeries(result);
    return {
      overall: any && panicChart(any, result, detail),
      byAsset: assets
        .filter(({ subject }) => shown.includes(subject))
        .map((series) => panicChart(series, result, detail)),
    };
  }, [detail, result, shown]);
  return (
    <LinkedZoom>
      <p className="muted">
        A series in panic moves with a second, panic factor. Before any data each has its prior level, so only
        the distance from that line is evidence.
      </p>
      {overall && <ChartPanel chart={overall} height={130} zoomControls />}
      {names.length > SHOWN_AT_FIRST && (
        <NamePicker
          label="Series shown"
          names={names}
          value={shown}
          most={SHOWN_AT_FIRST}
          onChange={setShown}
        />
      )}
      <div className="columns filled">
        {byAsset.map((chart) => (
          <ChartPanel key={chart.title} chart={chart} height={150} />
        ))}
      </div>
    </LinkedZoom>
  );
}
