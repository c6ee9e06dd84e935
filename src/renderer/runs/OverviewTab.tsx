import type { ReactNode } from 'react';
import { tablesAbout } from '../../engine/quantities.ts';
import { isStoredMembers, membersTable } from '../../views/setup/members.ts';
import { Panel } from '../ui/Panel.tsx';
import { storedTable } from '../../views/table.ts';
import { Blocks } from '../ui/SectionView.tsx';
import { TablePanel } from '../ui/TablePanel.tsx';
import { Equations } from '../ui/Tex.tsx';
import { ParameterTable } from './ParameterTable.tsx';
import type { ResultProps } from './result-props.ts';
import { SeriesPanels } from './SeriesPanels.tsx';

const MAX_COLUMNS_BESIDE_EQUATIONS = 5;

export function OverviewTab(props: ResultProps): ReactNode {
  const { detail, result } = props;
  const tables = tablesAbout('overview', result).filter((table) => !isStoredMembers(table));
  const isFirstNarrow = tables[0]?.columns.length <= MAX_COLUMNS_BESIDE_EQUATIONS;
  return (
    <>
      <Blocks blocks={membersTable(detail.members)} />
      {result.parameters.length > 0 && <ParameterTable {...props} />}
      <SeriesPanels {...props} />
      <div className="columns three">
        <div className={isFirstNarrow ? 'cell' : 'cell full'}>
          <Panel title="Equations">
            <Equations lines={detail.equations} />
          </Panel>
        </div>
        {tables.map((table, index) => (
          <div key={table.name} className={index === 0 && isFirstNarrow ? 'cell two-thirds' : 'cell full'}>
            <TablePanel table={storedTable(table)} />
          </div>
        ))}
      </div>
    </>
  );
}
