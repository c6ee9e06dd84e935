import { useMemo, type ReactNode } from 'react';
import { cumulativeChart, exceedanceChart } from '../../views/backtest/charts.ts';
import { nextRiskBlock, nextRiskOf } from '../../views/backtest/next-risk.ts';
import { trafficLightTable } from '../../views/backtest/tests.ts';
import { membersTable } from '../../views/setup/members.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { Blocks } from '../ui/SectionView.tsx';
import { TablePanel } from '../ui/TablePanel.tsx';
import type { BacktestProps } from './backtest-props.ts';
import { NextRisk } from './NextRisk.tsx';

export function RiskOverview({ detail, backtest, level }: BacktestProps): ReactNode {
  const risk = nextRiskOf(backtest);
  const [returns, cumulative] = useMemo(
    () => [exceedanceChart(backtest, level, detail), cumulativeChart(level, detail)],
    [backtest, level, detail],
  );
  return (
    <>
      {risk ? <NextRisk detail={detail} {...risk} /> : <Blocks blocks={[nextRiskBlock(detail, backtest)]} />}
      <LinkedZoom>
        <ChartPanel chart={returns} height={230} zoomControls />
        <div className="columns aside level">
          <ChartPanel chart={cumulative} />
          <TablePanel
            table={trafficLightTable(backtest.evaluation, [level])}
            footnote={level.trafficLight.verdict}
          />
        </div>
      </LinkedZoom>
      <Blocks blocks={membersTable(detail.members)} />
    </>
  );
}
