import { useMemo, useState, type ReactNode } from 'react';
import { outlookFan, outlookTitle, outlookUnit } from '../../views/forecast/fans.ts';
import { formatFixed, formatPercent, spreadFormat } from '../../views/format.ts';
import type { RunForecast } from '../../workspace/runs/types.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { Warnings } from '../ui/Warnings.tsx';
import { InlineSelect } from '../ui/fields.tsx';
import { storedTable } from '../../views/table.ts';
import { TablePanel } from '../ui/TablePanel.tsx';
import { ForecastForm, uncertaintyWords } from './ForecastForm.tsx';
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
  const table = {
    name: 'forecast',
    title: `${chart.title} by period ahead, with its quantiles`,
    columns: [
      'periods ahead',
      'mean',
      'SD',
      ...probabilities.map((probability) => formatPercent(probability)),
    ],
    rows: outlook.periods.map(({ ahead, mean, sd, quantiles }) => [ahead, mean, sd, ...quantiles]),
  };
  const format = spreadFormat(outlook.periods.map(({ sd }) => sd));
  const ofQuantiles = outlook.quantity === 'count' ? formatFixed : format;
  return (
    <>
      <Warnings warnings={forecast.warnings} told={detail.summary.warnings.join(' ')} />
      <div className="row spread controls">
        <p className="muted">{uncertaintyWords(forecast)}</p>
        {outlooks.length > 1 && (
          <InlineSelect
            label="Forecast of"
            value={title}
            choices={titles.map((value) => ({ value, label: value }))}
            onChange={setTitle}
          />
        )}
      </div>
      <ChartPanel chart={chart} height={240} />
      <TablePanel
        table={{
          ...storedTable(table, [formatFixed, format, format, ...probabilities.map(() => ofQuantiles)]),
          subtitle: outlookUnit(outlook, sample),
        }}
      />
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
