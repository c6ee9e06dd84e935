import type { ReactNode } from 'react';
import { formatFixed } from '../../views/format.ts';
import type { FitDescription } from '../../workspace/runs/types.ts';
import { dateSpan } from '../../views/periods.ts';
import { Facts, Sentences } from '../ui/Panel.tsx';

export function SampleSummary({
  description: { sample, workload },
}: {
  description: FitDescription;
}): ReactNode {
  return (
    sample && (
      <>
        <Facts
          facts={[
            ['Periods', formatFixed(sample.observations)],
            ['Dates', dateSpan(sample)],
          ]}
        />
        {workload && (
          <Facts
            facts={[
              ['Forecasts', formatFixed(workload.forecasts)],
              [
                'Fits',
                formatFixed(workload.fits),
                'The model is fitted this many times, on all cores. Refit less often to finish sooner.',
              ],
              ['Periods in the first fit', formatFixed(workload.firstFitPeriods)],
            ]}
          />
        )}
        <div className="muted small">
          <Sentences items={sample.notes} />
        </div>
      </>
    )
  );
}
