import type { ReactNode } from 'react';
import { absent, formatDuration, formatTick } from '../../views/format.ts';
import { backtestFacts, runNotes } from '../../views/setup/facts.ts';
import { treatmentOf } from '../../views/setup/treatment.ts';
import type { ParameterDefinition } from '../../engine/models/types.ts';
import type { RunDetail } from '../../workspace/runs/types.ts';
import { CommandLine } from '../ui/CommandLine.tsx';
import { DataTable } from '../ui/DataTable.tsx';
import { localMoment } from '../ui/dates.ts';
import { Facts, Panel, Sentences } from '../ui/Panel.tsx';
import { useParameterFilter } from '../ui/parameter-filter.tsx';
import { ParameterName } from '../ui/ParameterName.tsx';
import { SaveTableButton } from '../ui/TablePanel.tsx';
import { Equations } from '../ui/Tex.tsx';
import { useMethod } from './use-method.ts';

function MethodFacts({ detail: { summary, request } }: { detail: RunDetail }): ReactNode {
  const method = useMethod(summary);
  const settings = (method?.settings ?? []).map(({ name, label }): [string, string] => {
    const value = request.settings?.[name] ?? 'Automatic';
    return [label, typeof value === 'number' ? formatTick(value) : String(value)];
  });
  return (
    <Panel title="Method" subtitle={method?.label}>
      <Facts
        facts={[
          ...backtestFacts(request.backtest),
          ...settings,
          ['Seed', String(request.seed ?? absent)],
          ['Run', summary.run],
          ['Started', localMoment(summary.createdAt)],
          ...(summary.imported
            ? [
                ['Imported', localMoment(summary.imported.at)] as [string, string],
                ['Computed by', `Volscope ${summary.imported.computedBy}`] as [string, string],
              ]
            : []),
          ['Took', summary.status === 'done' ? formatDuration(summary.seconds) : absent],
        ]}
      />
    </Panel>
  );
}

/** What was fitted, to what, and how to repeat it. */
export function SetupTab({ detail }: { detail: RunDetail }): ReactNode {
  const [shown, filters] = useParameterFilter(detail.parameters);
  const hasPriors = detail.parameters.some(({ prior }) => prior);
  const treatment = (parameter: ParameterDefinition): string => treatmentOf(parameter, detail, hasPriors);
  const title = hasPriors ? 'Priors' : 'Parameters';
  const table = {
    columns: ['parameter', 'meaning', hasPriors ? 'prior' : 'treatment'],
    rows: detail.parameters.map((parameter) => [parameter.name, parameter.meaning, treatment(parameter)]),
  };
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
      {detail.parameters.length > 0 && (
        <Panel
          flush
          title={title}
          actions={
            <>
              {filters}
              <SaveTableButton title={title} table={table} />
            </>
          }
        >
          <DataTable
            label={title}
            rows={shown}
            columns={[
              { heading: 'Parameter', cell: (parameter) => <ParameterName parameter={parameter} /> },
              { heading: 'Meaning', cell: (parameter) => parameter.meaning },
              { heading: hasPriors ? 'Prior' : 'Treatment', cell: treatment },
            ]}
          />
        </Panel>
      )}
      <CommandLine command={detail.commandLine} />
    </>
  );
}
