import type { ReactNode } from 'react';
import { factorTableNames, retoldTableNames } from '../../charts/factors.ts';
import { Panel } from '../ui/Panel.tsx';
import { ResultTablePanel } from '../ui/ResultTablePanel.tsx';
import { Equations } from '../ui/Tex.tsx';
import { ParameterTable } from './ParameterTable.tsx';
import type { ResultProps } from './result-props.ts';
import { SeriesPanels } from './SeriesPanels.tsx';

const MAX_COLUMNS_BESIDE_EQUATIONS = 5;
const shownElsewhere = [...factorTableNames, ...retoldTableNames];

export function OverviewTab(props: ResultProps): ReactNode {
  const { detail, result } = props;
  return (
    <>
      {result.parameters.length > 0 && <ParameterTable {...props} />}
      <SeriesPanels {...props} />
      <div className="columns three">
        <Panel title="Equations">
          <Equations lines={detail.equations} />
        </Panel>
        {result.tables
          .filter(({ name }) => !shownElsewhere.includes(name))
          .map((table, index) => (
            <div
              key={table.name}
              className={
                index === 0 && table.columns.length <= MAX_COLUMNS_BESIDE_EQUATIONS
                  ? 'cell two-thirds'
                  : 'cell full'
              }
            >
              <ResultTablePanel table={table} />
            </div>
          ))}
      </div>
    </>
  );
}
