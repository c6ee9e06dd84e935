import { keepPreviousData } from '@tanstack/react-query';
import { useMemo, useState, type ReactNode } from 'react';
import { returnFan, volatilityFan } from '../../charts/fans.ts';
import { formatFixed } from '../../charts/format.ts';
import { formatLevel } from '../../charts/risk-figures.ts';
import { resolveLevels } from '../../engine/risk/options.ts';
import type { RunDetail, RunForecast } from '../../workspace/views.ts';
import { useOperation } from '../api/hooks.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { LevelsField } from '../fit/BacktestSection.tsx';
import { withFieldNames } from '../fit/draft.ts';
import { NextRisk } from '../risk/NextRisk.tsx';
import { Warnings } from '../risk/Warnings.tsx';
import { Button } from '../ui/Button.tsx';
import { choicesOf, InlineSelect, NumberField } from '../ui/fields.tsx';
import { Notice } from '../ui/Notice.tsx';
import { ResultTablePanel } from '../ui/ResultTablePanel.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Loading } from '../ui/states.tsx';
import type { ResultProps } from './result-props.ts';
import { scales } from './SeriesPanels.tsx';

const FIRST_HORIZON = 20;
/** Futures of more series can take minutes, so a longer horizon than one waits to be asked for. */
const MOST_SERIES_AT_FIRST_HORIZON = 20;

function Fans({ detail, forecast }: { detail: RunDetail; forecast: RunForecast }): ReactNode {
  const { series, levels, horizon, paths, parameterUncertainty } = forecast;
  const [subject, setSubject] = useState(series[0].name);
  const [annualised, setAnnualised] = useState(true);
  const { periods } = series.find(({ name }) => name === subject) ?? series[0];
  const { periodsPerYear } = detail.sample;
  const [volatility, returns] = useMemo(
    () => [
      volatilityFan(forecast, periods, annualised ? periodsPerYear : undefined),
      returnFan(forecast, periods),
    ],
    [forecast, periods, annualised, periodsPerYear],
  );
  const table = {
    name: 'forecast',
    title: `By period ahead, in ${forecast.unit}`,
    columns: [
      'periods ahead',
      'volatility per period',
      'mean cumulative return',
      ...levels.flatMap((level) => [`VaR ${formatLevel(level)}`, `ES ${formatLevel(level)}`]),
    ],
    rows: periods.map(({ ahead, volatility: { mean }, cumulativeReturn: total }) => [
      ahead,
      mean,
      total.mean,
      ...total.var.flatMap((quantile, index) => [quantile, total.es[index]]),
    ]),
  };
  return (
    <>
      <Warnings warnings={forecast.warnings} told={detail.summary.warnings.join(' ')} />
      <div className="row spread controls">
        <p className="muted">
          {parameterUncertainty
            ? 'Parameter uncertainty is included, by mixing posterior draws.'
            : 'Parameter uncertainty is not included.'}{' '}
          The first return is exact; the rest comes from {formatFixed(paths)} simulated paths.
        </p>
        {series.length > 1 && (
          <InlineSelect
            label="Series"
            value={subject}
            choices={choicesOf(series.map(({ name }) => name))}
            onChange={setSubject}
          />
        )}
        {periodsPerYear !== undefined && (
          <Segmented label="Scale" value={annualised} choices={scales} onChange={setAnnualised} />
        )}
      </div>
      <div className="columns">
        <ChartPanel chart={volatility} height={220} />
        <ChartPanel chart={returns} height={220} />
      </div>
      <NextRisk
        detail={detail}
        subject={series.length > 1 ? subject : undefined}
        horizon={horizon}
        levels={levels}
        figures={periods[horizon - 1].cumulativeReturn}
      />
      <ResultTablePanel table={table} />
    </>
  );
}

export function ForecastTab({ detail }: ResultProps): ReactNode {
  const [draft, setDraft] = useState<{ horizon?: number; levels: number[] }>({
    horizon: detail.sample.names.length > MOST_SERIES_AT_FIRST_HORIZON ? 1 : FIRST_HORIZON,
    levels: resolveLevels(),
  });
  const [request, setRequest] = useState(draft);
  const { data, error, isFetching } = useOperation(
    'forecast',
    { run: detail.summary.run, ...request },
    { placeholderData: keepPreviousData, staleTime: Infinity, structuralSharing: false },
  );
  return (
    <>
      <form
        className="panel forecast-form"
        onSubmit={(event) => {
          event.preventDefault();
          setRequest(draft);
        }}
      >
        <NumberField
          label="Horizon"
          help="Periods ahead, from the end of the data."
          integer
          required
          min={1}
          value={draft.horizon}
          onChange={(horizon) => setDraft({ ...draft, horizon })}
        />
        <LevelsField value={draft.levels} onChange={(levels) => setDraft({ ...draft, levels })} />
        <Button type="submit" variant="primary" disabled={isFetching}>
          {isFetching ? 'Forecasting…' : 'Forecast'}
        </Button>
      </form>
      {error && <Notice tone="bad">{withFieldNames(error.message)}</Notice>}
      {data ? <Fans detail={detail} forecast={data} /> : !error && <Loading label="Simulating the future…" />}
    </>
  );
}
