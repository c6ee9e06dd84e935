// The tabs of a backtest that only lay out its sections.
import { useMemo, type ReactNode } from 'react';
import { breachBlocks } from '../../views/backtest/breaches.ts';
import { formatLevel } from '../../views/backtest/risk-figures.ts';
import { testBlocks } from '../../views/backtest/tests.ts';
import { windowBlocks } from '../../views/backtest/windows.ts';
import { yearsTable } from '../../views/backtest/years.ts';
import { formatFixed } from '../../views/format.ts';
import { membersTable } from '../../views/setup/members.ts';
import { LinkedZoom } from '../charts/ChartPanel.tsx';
import { Blocks } from '../ui/SectionView.tsx';
import { Empty } from '../ui/states.tsx';
import type { BacktestProps } from './backtest-props.ts';

export function TestsTab({ backtest, level }: BacktestProps): ReactNode {
  return <Blocks blocks={useMemo(() => testBlocks(backtest, [level]), [backtest, level])} />;
}

export function BreachesTab({ detail, backtest, level }: BacktestProps): ReactNode {
  const blocks = useMemo(() => breachBlocks(detail, backtest, level), [detail, backtest, level]);
  if (level.breaches.length > 0) return <Blocks tall blocks={blocks} />;
  return (
    <Empty title={`No return fell below the ${formatLevel(level.level)} VaR`}>
      With {formatFixed(level.expected, 1)} expected, the Tests tab says whether that is too few.
    </Empty>
  );
}

export function YearsTab({ detail, backtest }: BacktestProps): ReactNode {
  return <Blocks tall blocks={useMemo(() => [yearsTable(detail, backtest)], [detail, backtest])} />;
}

export function WindowsTab({ detail, backtest }: BacktestProps): ReactNode {
  const blocks = useMemo(
    () => [...membersTable(detail.members), ...windowBlocks(detail, backtest, 3)],
    [detail, backtest],
  );
  return (
    <LinkedZoom>
      <Blocks blocks={blocks} />
    </LinkedZoom>
  );
}
