import type { ReactNode } from 'react';
import { absent, formatDuration } from '../../views/format.ts';
import { backtestFacts, runNotes, settingFacts } from '../../views/setup/facts.ts';
import { membersTable } from '../../views/setup/members.ts';
import { priorsTable } from '../../views/setup/priors.ts';
import { facts } from '../../views/section.ts';
import type { RunDetail } from '../../workspace/runs/types.ts';
import { CommandLine } from '../ui/CommandLine.tsx';
import { localMoment } from '../ui/dates.ts';
import { Panel, Sentences } from '../ui/Panel.tsx';
import { useParameterFilter } from '../ui/parameter-filter.tsx';
import { Blocks } from '../ui/SectionView.tsx';
import { TablePanel, TableView } from '../ui/TablePanel.tsx';
import { Equations } from '../ui/Tex.tsx';
import { useMethod } from './use-method.ts';

function MethodFacts({ detail: { summary, request } }: { detail: RunDetail }): ReactNode {
  const method = useMethod(summary);
  const { imported } = summary;
  const all = facts([
    ...backtestFacts(request.backtest),
    ...settingFacts(request, method?.settings ?? []),
    ['Seed', String(request.seed ?? absent)],
    ['Run', summary.run],
    ['Started', localMoment(summary.createdAt)],
    ['Imported', imported && localMoment(imported.at)],
    ['Computed by', imported && `Volscope ${imported.computedBy}`],
    ['Took', summary.status === 'done' ? formatDuration(summary.seconds) : absent],
  ]);
  return (
    <Panel title="Method" subtitle={method?.label}>
      <Blocks blocks={[all]} />
    </Panel>
  );
}

/** What was fitted, to what, and how to repeat it. */
export function SetupTab({ detail }: { detail: RunDetail }): ReactNode {
  const [shown, filters] = useParameterFilter(detail.parameters);
  const hasPriors = detail.parameters.some(({ prior }) => prior);
  const table = priorsTable(
    detail,
    hasPriors,
    detail.parameters.map((one) => [one]),
  );
  return (
    <>
      <div className="columns three">
        <Panel title="Equations">
          <Equations lines={detail.equations} />
        </Panel>
        <Panel title="Data and its treatment">
          <Sentences items={runNotes(detail.notes)} />
        </Panel>
        <MethodFacts detail={detail} />
      </div>
      <Blocks blocks={membersTable(detail.members)} />
      {detail.parameters.length > 0 && (
        <TablePanel table={table} actions={filters}>
          <TableView table={table} rows={shown.map((one) => [one])} tall={false} />
        </TablePanel>
      )}
      <CommandLine command={detail.commandLine} />
    </>
  );
}
