import { useMemo, type ReactNode } from 'react';
import { traceChart } from '../../views/fit/draws.ts';
import { formatPercent } from '../../views/format.ts';
import type { Draws } from '../../engine/result.ts';
import type { RunDetail, RunProgress, RunSummary } from '../../workspace/runs/types.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { Notice } from '../ui/Notice.tsx';
import { SetupTab } from './SetupTab.tsx';
import { isActive, RunProgressBar, statuses } from './status.tsx';

const MAX_LIVE_TRACES = 6;

function LiveTraces({ draws }: { draws: Draws }): ReactNode {
  const charts = useMemo(
    () =>
      draws.names.slice(0, MAX_LIVE_TRACES).map((name, index) => ({
        ...traceChart(name, draws.values[index], 'Thinned draw'),
        subtitle: 'so far, thinned',
        axis: undefined,
      })),
    [draws],
  );
  return (
    <div className="columns three">
      {charts.map((chart) => (
        <ChartPanel key={chart.title} chart={chart} />
      ))}
    </div>
  );
}

function Stopped({ run: { status, error, progress } }: { run: RunSummary }): ReactNode {
  const reached = progress ? ` at ${formatPercent(progress.fraction)}` : '';
  return (
    <Notice tone={statuses[status].tone} title={statuses[status].label}>
      {error ??
        `The run stopped${reached}. Resuming carries on from there, and gives the same result as an unbroken run.`}
    </Notice>
  );
}

/** A run that is waiting, under way, or stopped early. */
export function Unfinished({
  detail,
  progress: { summary, liveDraws },
}: {
  detail: RunDetail;
  progress: RunProgress;
}): ReactNode {
  // A run that has just finished keeps its bar until the results arrive.
  const isUnderWay = isActive(summary) || summary.status === 'done';
  return (
    <>
      {isUnderWay ? (
        <div className="panel progress-panel">
          <RunProgressBar run={summary} />
        </div>
      ) : (
        <Stopped run={summary} />
      )}
      {liveDraws?.values[0]?.some((chain) => chain.length > 1) && <LiveTraces draws={liveDraws} />}
      <SetupTab detail={detail} />
    </>
  );
}
