import { useMemo, useState, type ReactNode } from 'react';
import { formatNumber, formatProbability } from '../../views/format.ts';
import {
  CHECKS_NOTE,
  MIN_RESIDUALS,
  isFailed,
  residualChecks,
  residualsOf,
  residualVerdict,
  type ResidualCheck,
} from '../../views/fit/residual-checks.ts';
import { correlogramChart, pitChart, quantileChart, residualChart } from '../../views/fit/residuals.ts';
import { isOfRisk } from '../../views/fit/results.ts';
import { isPit, type TimeSeries } from '../../engine/result.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { DataTable } from '../ui/DataTable.tsx';
import { choicesOf, InlineSelect } from '../ui/fields.tsx';
import { Badge, Notice } from '../ui/Notice.tsx';
import { Panel } from '../ui/Panel.tsx';
import { SaveTableButton } from '../ui/TablePanel.tsx';
import { Empty } from '../ui/states.tsx';
import type { ResultProps } from './result-props.ts';

const present = (values: Float64Array): Float64Array => values.filter(Number.isFinite);

function Checks({ checks }: { checks: ResidualCheck[] }): ReactNode {
  const table = {
    columns: ['question', 'answer', 'test', 'statistic', 'p_value'],
    rows: checks.map((check) => [
      check.question,
      isFailed(check, checks) ? 'No' : 'Within chance',
      check.test,
      check.statistic,
      check.pValue,
    ]),
  };
  return (
    <Panel
      flush
      actions={<SaveTableButton title="Checks" table={table} />}
      title="Checks"
      subtitle={CHECKS_NOTE}
    >
      <DataTable
        label="Checks"
        rows={checks}
        columns={[
          { heading: 'Question', cell: ({ question }) => question },
          {
            heading: 'Answer',
            cell: (check) =>
              isFailed(check, checks) ? (
                <Badge tone="caution">No</Badge>
              ) : (
                <Badge tone="good">Within chance</Badge>
              ),
          },
          { heading: 'Test', cell: ({ test }) => test },
          { heading: 'Statistic', kind: 'figure', cell: ({ statistic }) => formatNumber(statistic) },
          { heading: 'p', kind: 'figure', cell: ({ pValue }) => formatProbability(pValue) },
        ]}
      />
    </Panel>
  );
}

function Residuals({ pit, detail: { times }, result }: ResultProps & { pit: TimeSeries }): ReactNode {
  const ofRisk = isOfRisk(result);
  const { path, charts, checks } = useMemo(() => {
    const all = residualsOf(pit.mean);
    const residuals = present(all);
    return {
      path: residualChart(pit.subject, all, times),
      checks: residualChecks(residuals, ofRisk),
      charts: [
        quantileChart(residuals),
        pitChart(present(pit.mean)),
        correlogramChart('Autocorrelation of residuals', residuals),
        correlogramChart(
          'Autocorrelation of squared residuals',
          residuals.map((value) => value * value),
        ),
      ],
    };
  }, [pit, times, ofRisk]);
  const { level, headline, detail } = residualVerdict(checks, ofRisk);
  return (
    <>
      <Notice tone={level} title={headline}>
        {detail}
      </Notice>
      <ChartPanel chart={path} height={150} zoomControls />
      <div className="columns">
        {charts.map((chart) => (
          <ChartPanel key={chart.title} chart={chart} height={190} />
        ))}
      </div>
      <Checks checks={checks} />
    </>
  );
}

export function ResidualsTab({ detail, result }: ResultProps): ReactNode {
  const pits = result.series.filter(isPit);
  const [subject, setSubject] = useState(pits[0].subject);
  const pit = pits.find((series) => series.subject === subject) ?? pits[0];
  return (
    <>
      {pits.length > 1 && (
        <InlineSelect
          label="Series"
          value={subject}
          choices={choicesOf(pits.map((series) => series.subject))}
          onChange={setSubject}
        />
      )}
      {present(pit.mean).length < MIN_RESIDUALS ? (
        <Empty title="Too few residuals to judge">
          <p className="muted">The plots and checks need at least {MIN_RESIDUALS}.</p>
        </Empty>
      ) : (
        <Residuals pit={pit} detail={detail} result={result} />
      )}
    </>
  );
}
