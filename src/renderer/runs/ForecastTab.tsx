import { useMemo, useState, type ReactNode } from 'react';
import { returnFan, volatilityFan } from '../../views/forecast/fans.ts';
import { forecastBasis, riskTable } from '../../views/forecast/tables.ts';
import { resolveLevels } from '../../engine/risk/options.ts';
import type { RunDetail, RunForecast } from '../../workspace/runs/types.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { NextRisk } from '../risk/NextRisk.tsx';
import { TablePanel } from '../ui/TablePanel.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { NameSelect } from '../ui/fields.tsx';
import { ForecastForm } from './ForecastForm.tsx';
import type { ResultProps } from './result-props.ts';
import { scales } from './SeriesPanels.tsx';

function Fans({ detail, forecast }: { detail: RunDetail; forecast: RunForecast }): ReactNode {
  const { series, levels, horizon } = forecast;
  const [subject, setSubject] = useState(series[0].name);
  const [annualised, setAnnualised] = useState(true);
  const { periods } = series.find(({ name }) => name === subject) ?? series[0];
  const { periodsPerYear } = detail.sample;
  // A saved chart has no picker beside it to name its series.
  const named = series.length > 1 ? subject : undefined;
  const whose = named ? `${named} · ` : '';
  const [volatility, returns] = useMemo(
    () =>
      [
        volatilityFan(forecast, periods, annualised ? periodsPerYear : undefined),
        returnFan(forecast, periods),
      ].map((chart) => ({ ...chart, subtitle: `${whose}${chart.subtitle}` })),
    [forecast, periods, annualised, periodsPerYear, whose],
  );
  return (
    <>
      <div className="row spread controls">
        <p className="muted">{forecastBasis(forecast)}</p>
        <NameSelect
          label="Series"
          names={series.map(({ name }) => name)}
          value={subject}
          onChange={setSubject}
        />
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
        subject={named}
        horizon={horizon}
        levels={levels}
        side={forecast.side}
        figures={periods[horizon - 1].cumulativeReturn}
      />
      <TablePanel table={riskTable(forecast, periods, named)} tall={false} />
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
