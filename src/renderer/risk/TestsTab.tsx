import type { ReactNode } from 'react';
import { absent, formatFixed, formatNumber, formatProbability } from '../../views/format.ts';
import { formatLevel } from '../../views/backtest/risk-figures.ts';
import type { TestFinding, TestOutcome, TestResult } from '../../engine/risk/backtest-types.ts';
import { DataTable, type TableColumn } from '../ui/DataTable.tsx';
import { Explained } from '../ui/Explained.tsx';
import { Badge, Notice } from '../ui/Notice.tsx';
import { Panel } from '../ui/Panel.tsx';
import { ExportTableButton } from '../ui/TablePanel.tsx';
import type { BacktestProps } from './backtest-props.ts';

const shown = ({ outcome, nonOverlapping }: TestResult): TestOutcome => nonOverlapping ?? outcome;

function found(
  cell: (finding: TestFinding) => ReactNode,
  otherwise: (reason: string) => ReactNode = () => absent,
) {
  return (test: TestResult): ReactNode => {
    const outcome = shown(test);
    return 'unavailable' in outcome ? otherwise(outcome.unavailable) : cell(outcome);
  };
}

const columns: TableColumn<TestResult>[] = [
  { heading: 'Test', cell: ({ label, help }) => <Explained explanation={help}>{label}</Explained> },
  {
    heading: 'Result',
    explanation:
      'Each test alone, at 5%. Among many tests of a right model, one in twenty is rejected by chance; the verdict at the top allows for that.',
    cell: found(
      ({ rejected }) => <Badge tone={rejected ? 'bad' : 'good'}>{rejected ? 'Rejected' : 'Passed'}</Badge>,
      () => <Badge tone="neutral">Unavailable</Badge>,
    ),
  },
  { heading: 'Statistic', kind: 'figure', cell: found(({ statistic }) => formatFixed(statistic, 2)) },
  { heading: 'p', kind: 'figure', cell: found(({ pValue }) => formatProbability(pValue)) },
  { heading: 'Meaning', cell: found(({ verdict }) => verdict, String) },
];

function Tests({
  title,
  subtitle,
  tests,
  run,
}: {
  title: string;
  subtitle: string;
  tests: TestResult[];
  run: string;
}): ReactNode {
  return (
    <Panel
      flush
      title={title}
      subtitle={subtitle}
      actions={<ExportTableButton title={title} run={run} table="tests" />}
    >
      <div className="tests">
        <DataTable tall label={title} columns={columns} rows={tests} />
      </div>
    </Panel>
  );
}

export function TestsTab({ detail, backtest: { evaluation }, level }: BacktestProps): ReactNode {
  const { berkowitz, intervals, logScore, nonOverlapping } = evaluation;
  return (
    <>
      {nonOverlapping !== undefined && (
        <Notice tone="info">
          Forecasts over several periods overlap, and the tests need independent ones. They use the{' '}
          {formatFixed(nonOverlapping)} of {formatFixed(evaluation.forecasts)} that do not overlap.
        </Notice>
      )}
      <p className="muted">
        Each test stands alone, at 5%. The verdict allows for their number, so it may count fewer as failed.
      </p>
      <Tests
        run={detail.summary.run}
        title={`VaR and ES at ${formatLevel(level.level)}`}
        subtitle={`Quantile loss ${formatNumber(level.quantileLoss)}; lower is better`}
        tests={Object.values(level.tests)}
      />
      <Tests
        run={detail.summary.run}
        title="The whole distribution"
        subtitle={
          'mean' in logScore
            ? `Mean log score ${formatNumber(logScore.mean)}; higher is better`
            : logScore.unavailable
        }
        tests={[
          berkowitz,
          ...intervals.map(({ coverage, test }) => ({
            ...test,
            label: `${test.label} at ${formatLevel(coverage)}`,
          })),
        ]}
      />
    </>
  );
}
