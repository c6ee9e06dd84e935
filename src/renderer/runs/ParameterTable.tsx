import { useState, type ReactNode } from 'react';
import { worstMixingFirst } from '../../views/fit/parameter-order.ts';
import { parameterTable } from '../../views/fit/parameters.ts';
import { useParameterFilter } from '../ui/parameter-filter.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { TablePanel, TableView } from '../ui/TablePanel.tsx';
import type { ResultProps } from './result-props.ts';

const orders = [
  { value: true, label: 'Worst mixing first' },
  { value: false, label: 'Model’s order' },
];

export function ParameterTable({ detail, result }: ResultProps): ReactNode {
  const [shown, filters] = useParameterFilter(result.parameters);
  const [worstFirst, setWorstFirst] = useState(true);
  const isSortable = Boolean(filters && result.draws?.names.length);
  const table = parameterTable(result, detail.parameters);
  const actions = (
    <>
      {filters}
      {isSortable && <Segmented label="Order" value={worstFirst} choices={orders} onChange={setWorstFirst} />}
    </>
  );
  return (
    <TablePanel table={table} actions={actions}>
      <TableView
        table={table}
        rows={isSortable && worstFirst ? worstMixingFirst(shown) : shown}
        tall={false}
      />
    </TablePanel>
  );
}
