import { keepPreviousData } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { RunDetail, RunForecast } from '../../workspace/runs/types.ts';
import { optionsAtFault } from '../api/client.ts';
import { useOperation } from '../api/hooks.ts';
import { LevelsField, SideField } from '../fit/BacktestSection.tsx';
import { Button } from '../ui/Button.tsx';
import { Warnings } from '../ui/Warnings.tsx';
import { NumberField } from '../ui/fields.tsx';
import { Form } from '../ui/Form.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';
import { Loading } from '../ui/states.tsx';

const FIRST_HORIZON = 20;
/** Simulating more series than this can take minutes, so their forecast starts at a horizon of one. */
const MAX_SERIES_AT_FIRST_HORIZON = 20;

interface Props {
  detail: RunDetail;
  /** The VaR levels to begin with. A fit without a VaR has none. */
  levels?: number[];
  children(forecast: RunForecast): ReactNode;
}

export function ForecastForm({ detail, levels, children }: Props): ReactNode {
  const [draft, setDraft] = useState<{ horizon?: number; levels?: number[]; side?: string }>({
    horizon: detail.sample.names.length > MAX_SERIES_AT_FIRST_HORIZON ? 1 : FIRST_HORIZON,
    levels,
  });
  const [request, setRequest] = useState(draft);
  const { data, error, isFetching } = useOperation(
    'forecast',
    { run: detail.summary.run, ...request },
    { placeholderData: keepPreviousData, staleTime: Infinity, structuralSharing: false },
  );
  return (
    <>
      <Form
        atFault={optionsAtFault(error)}
        className="panel forecast-form"
        onSubmit={() => setRequest(draft)}
      >
        <NumberField
          option="horizon"
          label="Horizon"
          help="Periods ahead, from the end of the data."
          integer
          required
          min={1}
          value={draft.horizon}
          onChange={(horizon) => setDraft({ ...draft, horizon })}
        />
        {draft.levels ? (
          <LevelsField value={draft.levels} onChange={(chosen) => setDraft({ ...draft, levels: chosen })} />
        ) : (
          <span />
        )}
        {draft.levels ? (
          <SideField value={draft.side} onChange={(side) => setDraft({ ...draft, side })} />
        ) : (
          <span />
        )}
        <Button type="submit" variant="primary" disabled={isFetching}>
          {isFetching ? 'Forecasting…' : 'Forecast'}
        </Button>
      </Form>
      <ErrorNotice error={error} />
      {data && <Warnings warnings={data.warnings} told={detail.summary.warnings.join(' ')} />}
      {data ? children(data) : !error && <Loading label="Looking ahead…" />}
    </>
  );
}
