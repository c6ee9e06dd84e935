import { useState, type ReactNode } from 'react';
import { decimalsFor, formatFixed, formatNumber, formatProbability } from '../../charts/format.ts';
import { worstMixingFirst } from '../../charts/parameter-order.ts';
import { ENOUGH_ESS, GOOD_RHAT } from '../../engine/mcmc/verdict.ts';
import type { ParameterSummary } from '../../engine/result.ts';
import { DataTable, type TableColumn } from '../ui/DataTable.tsx';
import { Panel } from '../ui/Panel.tsx';
import { useParameterFilter } from '../ui/parameter-filter.tsx';
import { ParameterName } from '../ui/ParameterName.tsx';
import { SaveTableButton } from '../ui/ResultTablePanel.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import type { ResultProps } from './result-props.ts';

const orders = [
  { value: true, label: 'Worst mixing first' },
  { value: false, label: 'Model’s order' },
];

interface Statistic {
  key: Exclude<keyof ParameterSummary, 'name' | 'fixed'>;
  heading: string;
  explanation: string;
  format(value: number, parameter: ParameterSummary): string;
  isWorrying?(value: number): boolean;
}

/** To the third digit of the parameter's uncertainty: more would be noise. */
function atOwnPrecision(value: number, { sd }: ParameterSummary): string {
  return sd && sd > 1e-6 ? formatFixed(value, decimalsFor(sd, 3)) : formatNumber(value);
}

function estimates(isPosterior: boolean): Statistic[] {
  const interval = isPosterior ? 'credible interval, a quantile of the draws' : 'confidence interval';
  return [
    isPosterior
      ? {
          key: 'estimate',
          heading: 'Mean',
          explanation: 'The posterior mean: the average of all draws.',
          format: atOwnPrecision,
        }
      : {
          key: 'estimate',
          heading: 'Estimate',
          explanation: 'The method’s point estimate.',
          format: atOwnPrecision,
        },
    {
      key: 'sd',
      heading: isPosterior ? 'SD' : 'Std. error',
      explanation: `The ${isPosterior ? 'posterior standard deviation' : 'standard error'}: how uncertain the data leaves this parameter.`,
      format: atOwnPrecision,
    },
    {
      key: 'lower',
      heading: '2.5%',
      explanation: `The lower end of the 95% ${interval}.`,
      format: atOwnPrecision,
    },
    {
      key: 'upper',
      heading: '97.5%',
      explanation: `The upper end of the 95% ${interval}.`,
      format: atOwnPrecision,
    },
  ];
}

const effectiveSize = {
  format: (value: number) => formatFixed(Math.floor(value)),
  isWorrying: (value: number) => value < ENOUGH_ESS,
};

const diagnostics: Statistic[] = [
  {
    key: 'rhat',
    heading: 'R-hat',
    explanation: `Rank-normalised split R-hat compares the chains, and their halves, with one another. It is 1 when they agree, and should be below ${GOOD_RHAT}.`,
    format: (value) => formatFixed(value, 3),
    isWorrying: (value) => value >= GOOD_RHAT,
  },
  {
    key: 'essBulk',
    heading: 'Bulk ESS',
    explanation: `Effective sample size: how many independent draws would locate the centre as well. It should be at least ${ENOUGH_ESS}.`,
    ...effectiveSize,
  },
  {
    key: 'essTail',
    heading: 'Tail ESS',
    explanation: `The effective sample size for the 5% and 95% quantiles, on which intervals rest. It should be at least ${ENOUGH_ESS}.`,
    ...effectiveSize,
  },
  {
    key: 'mcse',
    heading: 'MCSE',
    explanation:
      'Monte Carlo standard error: about how far the mean would move with another seed. It should be small beside the SD.',
    format: (value) => formatNumber(value, 2),
  },
  {
    key: 'inefficiency',
    heading: 'Inefficiency',
    explanation:
      'Draws per effective draw; 1 is as good as independent. A high figure costs time, and does no harm if the ESS is enough.',
    format: (value) => formatFixed(value, 1),
  },
  {
    key: 'gewekeP',
    heading: 'Geweke p',
    explanation:
      'Geweke’s test that the chains start and end at the same mean. A tiny p suggests too short a warm-up, but one in twenty falls below 0.05 by chance.',
    format: formatProbability,
    isWorrying: (value) => value < 0.01,
  },
];

function statisticCell({ key, format, isWorrying }: Statistic, parameter: ParameterSummary): ReactNode {
  const value = parameter[key];
  if (parameter.fixed) return key === 'estimate' ? `${value} (fixed)`.replace(/^-/, '−') : '';
  if (value === undefined) return formatNumber(value);
  if (!isWorrying?.(value)) return format(value, parameter);
  return (
    <span className="flagged">
      {format(value, parameter)}
      <span className="visually-hidden"> (needs attention)</span>
    </span>
  );
}

export function ParameterTable({
  detail,
  result: { parameters, draws, logLikelihood },
}: ResultProps): ReactNode {
  const [shown, filters] = useParameterFilter(parameters);
  const [worstFirst, setWorstFirst] = useState(true);
  const isSortable = Boolean(filters && draws?.names.length);
  const statistics = [...estimates(draws !== undefined), ...diagnostics].filter(({ key }) =>
    parameters.some((parameter) => parameter[key] !== undefined),
  );
  const columns: TableColumn<ParameterSummary>[] = [
    {
      heading: 'Parameter',
      cell({ name }) {
        const definition = detail.parameters.find((candidate) => candidate.name === name);
        return definition ? <ParameterName parameter={definition} /> : name;
      },
    },
    ...statistics.map((statistic) => ({
      ...statistic,
      kind: 'figure' as const,
      cell: (row: ParameterSummary) => statisticCell(statistic, row),
    })),
  ];
  const table = {
    columns: ['parameter', ...statistics.map(({ key }) => key)],
    rows: parameters.map((parameter) => [
      parameter.name,
      ...statistics.map(({ key }) => parameter[key] ?? null),
    ]),
  };
  const chains = draws?.values[0];
  const basis = [
    chains && `${chains.length} × ${formatFixed(chains[0].length)} draws`,
    logLikelihood !== undefined && `log-likelihood ${formatFixed(logLikelihood, 2)}`,
  ];
  return (
    <Panel
      flush
      title="Parameters"
      subtitle={basis.filter(Boolean).join(' · ')}
      actions={
        <>
          {filters}
          {isSortable && (
            <Segmented label="Order" value={worstFirst} choices={orders} onChange={setWorstFirst} />
          )}
          <SaveTableButton title="Parameters" table={table} />
        </>
      }
    >
      <DataTable
        label="Parameters"
        columns={columns}
        rows={isSortable && worstFirst ? worstMixingFirst(shown) : shown}
      />
    </Panel>
  );
}
