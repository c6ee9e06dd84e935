import { useState, type ReactNode } from 'react';
import { formatFixed, formatNumber } from '../../views/format.ts';
import {
  diagnosticsUnder,
  estimates,
  formatFixedParameter,
  type Statistic,
} from '../../views/fit/parameter-figures.ts';
import { worstMixingFirst } from '../../views/fit/parameter-order.ts';
import type { ParameterSummary } from '../../engine/result.ts';
import { DataTable, type TableColumn } from '../ui/DataTable.tsx';
import { Panel } from '../ui/Panel.tsx';
import { useParameterFilter } from '../ui/parameter-filter.tsx';
import { ParameterName } from '../ui/ParameterName.tsx';
import { SaveTableButton } from '../ui/TablePanel.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import type { ResultProps } from './result-props.ts';

const orders = [
  { value: true, label: 'Worst mixing first' },
  { value: false, label: 'Model’s order' },
];

function statisticCell({ key, format, isWorrying }: Statistic, parameter: ParameterSummary): ReactNode {
  const value = parameter[key];
  if (parameter.fixed) return key === 'estimate' ? formatFixedParameter(parameter.estimate) : '';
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
  result: { parameters, draws, logLikelihood, verdict },
}: ResultProps): ReactNode {
  const [shown, filters] = useParameterFilter(parameters);
  const [worstFirst, setWorstFirst] = useState(true);
  const isSortable = Boolean(filters && draws?.names.length);
  const statistics = [...estimates(draws !== undefined), ...diagnosticsUnder(verdict.limits)].filter(
    ({ key }) => parameters.some((parameter) => parameter[key] !== undefined),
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
