import type { ReactNode } from 'react';
import { durationText } from '../../engine/cost/duration-text.ts';
import { capitalise } from '../../views/format.ts';
import type { TimedDescription } from '../../workspace/runs/types.ts';
import { Notice } from '../ui/Notice.tsx';
import { Facts } from '../ui/Panel.tsx';

/** For a run at least this long, the form says how to shorten the wait. */
const SLOW_SECONDS = 600;

function timeText(duration: TimedDescription['duration']): string {
  if (duration === undefined) return 'Unknown';
  if (duration === 'pending') return 'Timing…';
  return duration === 'short' ? 'A few seconds' : capitalise(durationText(duration));
}

/** `isStale`: the description is still that of earlier choices. */
export function RunningTime({
  description,
  isStale,
}: {
  description: TimedDescription;
  isStale: boolean;
}): ReactNode {
  const { workload, request, sample } = description;
  const duration = isStale ? 'pending' : description.duration;
  const ways = [
    ...(Number(workload?.fits) > 1 ? ['refit less often'] : []),
    ...(request?.settings?.draws ? ['take fewer draws'] : []),
    ...(Number(sample?.names.length) > 2 ? ['choose fewer columns'] : []),
    'shorten the dates',
  ];
  return (
    <>
      <Facts
        facts={[
          [
            'Time',
            timeText(duration),
            'Scaled up from a short trial on this machine. It may take half or twice as long, and longer beside other runs.',
          ],
        ]}
      />
      {typeof duration === 'object' && duration.seconds > SLOW_SECONDS && (
        <Notice tone="caution">
          A long run. To finish sooner, {new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(ways)}.
        </Notice>
      )}
    </>
  );
}
