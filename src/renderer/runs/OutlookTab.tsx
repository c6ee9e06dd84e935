import { useMemo, useState, type ReactNode } from 'react';
import { outlookFan, outlookTitle } from '../../views/forecast/fans.ts';
import { forecastBasis, outlookTable } from '../../views/forecast/tables.ts';
import type { RunForecast } from '../../workspace/runs/types.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { TablePanel } from '../ui/TablePanel.tsx';
import { NameSelect } from '../ui/fields.tsx';
import { ForecastForm } from './ForecastForm.tsx';
import type { ResultProps } from './result-props.ts';

function Outlook({ detail, result, forecast }: ResultProps & { forecast: RunForecast }): ReactNode {
  const { outlooks = [], probabilities } = forecast;
  const { sample } = detail;
  const titles = outlooks.map((outlook) => outlookTitle(outlook, sample));
  const [title, setTitle] = useState(titles[0]);
  const outlook = outlooks[titles.indexOf(title)] ?? outlooks[0];
  const chart = useMemo(
    () => outlookFan(outlook, probabilities, sample, result),
    [outlook, probabilities, sample, result],
  );
  return (
    <>
      <div className="row spread controls">
        <p className="muted">{forecastBasis(forecast)}</p>
        <NameSelect label="Forecast of" names={titles} value={title} onChange={setTitle} />
      </div>
      <ChartPanel chart={chart} height={240} />
      <TablePanel table={outlookTable(forecast, outlook, sample)} tall={false} />
    </>
  );
}

/** The forecasts of a model of levels, betas or counts. */
export function OutlookTab(props: ResultProps): ReactNode {
  return (
    <ForecastForm detail={props.detail}>
      {(forecast) => <Outlook {...props} forecast={forecast} />}
    </ForecastForm>
  );
}
