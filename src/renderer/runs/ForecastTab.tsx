import { useMemo, useState, type ReactNode } from 'react';
import { returnFan, volatilityFan } from '../../views/forecast/fans.ts';
import { formatFixed, spreadFormat } from '../../views/format.ts';
import { formatLevel } from '../../views/backtest/risk-figures.ts';
import { resolveLevels } from '../../engine/risk/options.ts';
import type { RunDetail, RunForecast } from '../../workspace/runs/types.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { NextRisk } from '../risk/NextRisk.tsx';
import { Warnings } from '../ui/Warnings.tsx';
import { choicesOf, InlineSelect } from '../ui/fields.tsx';
import { storedTable } from '../../views/table.ts';
import { TablePanel } from '../ui/TablePanel.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { ForecastForm, uncertaintyWords } from './ForecastForm.tsx';
import type { ResultProps } from './result-props.ts';
import { scales } from './SeriesPanels.tsx';

function Fans({ detail, forecast }: { detail: RunDetail; forecast: RunForecast }): ReactNode {
  const { series, levels, horizon, paths } = forecast;
  const [subject, setSubject] = useState(series[0].name);
  const [annualised, setAnnualised] = useState(true);
  const { periods } = series.find(({ name }) => name === subject) ?? series[0];
  const { periodsPerYear } = detail.sample;
  // A saved chart has no picker beside it to name its series.
  const whose = series.length > 1 ? `${subject} · ` : '';
  const [volatility, returns] = useMemo(
    () =>
      [
        volatilityFan(forecast, periods, annualised ? periodsPerYear : undefined),
        returnFan(forecast, periods),
      ].map((chart) => ({ ...chart, subtitle: `${whose}${chart.subtitle}` })),
    [forecast, periods, annualised, periodsPerYear, whose],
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
  const format = spreadFormat(periods.map(({ volatility: { mean } }) => mean));
  return (
    <>
      <Warnings warnings={forecast.warnings} told={detail.summary.warnings.join(' ')} />
      <div className="row spread controls">
        <p className="muted">
          {uncertaintyWords(forecast)} The first return needs no simulation; the rest comes from{' '}
          {formatFixed(paths)} simulated paths.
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
      <TablePanel
        table={{
          ...storedTable(
            table,
            table.columns.map((_, index) => (index === 0 ? formatFixed : format)),
          ),
          subtitle: `${whose}VaR and ES are of the cumulative ${forecast.returns} return`,
        }}
      />
    </>
  );
}

export function ForecastTab({ detail }: ResultProps): ReactNode {
  return (
    <ForecastForm detail={detail} levels={resolveLevels()}>
      {(forecast) => <Fans detail={detail} forecast={forecast} />}
    </ForecastForm>
  );
}
