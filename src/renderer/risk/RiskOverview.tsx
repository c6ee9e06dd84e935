import { useMemo, type ReactNode } from 'react';
import { cumulativeChart, exceedanceChart } from '../../views/backtest/charts.ts';
import { capitalise, formatFixed } from '../../views/format.ts';
import type { TrafficLight } from '../../engine/risk/backtest-types.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { Badge, Notice, type Tone } from '../ui/Notice.tsx';
import { Panel } from '../ui/Panel.tsx';
import type { BacktestProps } from './backtest-props.ts';
import { NextRisk } from './NextRisk.tsx';

const tones: Record<TrafficLight['zone'], Tone> = { green: 'good', yellow: 'caution', red: 'bad' };

function Light({ label, light }: { label: string; light: TrafficLight }): ReactNode {
  const { zone, exceedances, forecasts, yellowFrom, redFrom } = light;
  return (
    <div className="stack tight">
      <div className="row spread">
        <span>
          {label} {formatFixed(forecasts)}: <strong>{formatFixed(exceedances)}</strong> exceeded
        </span>
        <Badge tone={tones[zone]}>{capitalise(zone)}</Badge>
      </div>
      <span className="muted small">
        Yellow from {formatFixed(yellowFrom)}, red from {formatFixed(redFrom)}
      </span>
    </div>
  );
}

function TrafficLights({ backtest: { evaluation }, level }: BacktestProps): ReactNode {
  const overlap = evaluation.nonOverlapping !== undefined;
  return (
    <Panel title="Basel traffic light" subtitle={overlap ? 'Forecasts that do not overlap' : undefined}>
      <Light label="All" light={level.trafficLight} />
      <p className="muted small">{level.trafficLight.verdict}</p>
      {level.recentTrafficLight && <Light label="Last" light={level.recentTrafficLight} />}
    </Panel>
  );
}

export function RiskOverview(props: BacktestProps): ReactNode {
  const { detail, backtest, level } = props;
  const { next, options } = backtest;
  const [returns, cumulative] = useMemo(
    () => [exceedanceChart(backtest, level, detail), cumulativeChart(level, detail)],
    [backtest, level, detail],
  );
  return (
    <>
      {next ? (
        <NextRisk
          detail={detail}
          subject={backtest.portfolio?.title}
          horizon={options.horizon}
          levels={options.levels}
          figures={next}
        />
      ) : (
        <Notice tone="caution" title="No VaR for the period to come">
          {backtest.portfolio?.performance.ruinedAt === undefined
            ? 'The last window failed. The Refits tab says why.'
            : 'Nothing is left to hold.'}
        </Notice>
      )}
      <LinkedZoom>
        <ChartPanel chart={returns} height={230} zoomControls />
        <div className="columns aside level">
          <ChartPanel chart={cumulative} />
          <TrafficLights {...props} />
        </div>
      </LinkedZoom>
    </>
  );
}
