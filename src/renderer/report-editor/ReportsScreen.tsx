import { keepPreviousData } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { runKinds } from '../../views/run-kinds.ts';
import type { ReportFormat, ReportRequest } from '../../workspace/reports/types.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { comparedIn } from '../compare/compared-path.ts';
import { hrefTo, navigate, type ScreenProps } from '../frame/route.ts';
import { useChoosableRuns } from '../library/choosable.tsx';
import { Button } from '../ui/Button.tsx';
import { CheckField, CheckListField, TextField } from '../ui/fields.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel } from '../ui/Panel.tsx';
import { saveDownload } from '../ui/save.ts';
import { Empty, Loaded, Loading } from '../ui/states.tsx';
import { Warnings } from '../ui/Warnings.tsx';
import { useSettled } from '../ui/use-settled.ts';
import { Preview } from './Preview.tsx';
import { RunPicker } from './RunPicker.tsx';
import './reports.css';

const formats: ReportFormat[] = ['pdf', 'html', 'xlsx'];
/** Drawing the report again at every keystroke or tick would keep a worker busy. */
const PAUSE = 400;

const isComplete = ({ runs, sections }: ReportRequest): boolean => runs.length > 0 && sections?.length !== 0;

interface EditorProps {
  runs: RunSummary[];
  chosen: string[];
  source: ReactNode;
  startsOnCommonPeriod: boolean;
}

function ReportEditor({ runs, chosen, source, startsOnCommonPeriod }: EditorProps): ReactNode {
  const [title, setTitle] = useState('');
  const [sections, setSections] = useState<string[]>();
  const offered = useOperation('reportSections', {}, { staleTime: Infinity }).data ?? [];
  const [commonPeriod, setCommonPeriod] = useState(startsOnCommonPeriod);
  const comparesBacktests =
    runs.filter(({ run, kind }) => runKinds[kind].hasTestPeriod && chosen.includes(run)).length > 1;
  const request = { runs: chosen, title, sections, commonPeriod: comparesBacktests && commonPeriod };
  const settledText = useSettled(JSON.stringify(request), PAUSE);
  const settled: ReportRequest = JSON.parse(settledText);
  const isWaiting = settledText !== JSON.stringify(request);
  const preview = useOperation('previewReport', settled, {
    enabled: isComplete(settled),
    placeholderData: keepPreviousData,
  });
  const save = useAction('writeReport', saveDownload);
  const isReady = isComplete(request);
  const shown = isReady ? preview.data : undefined;
  const isOfThisReport = JSON.stringify(save.variables?.runs) === JSON.stringify(chosen);
  const warnings = [...(shown?.warnings ?? []), ...((isOfThisReport && save.data?.warnings) || [])];

  function content(): ReactNode {
    if (!isReady) {
      return (
        <Empty title={chosen.length === 0 ? 'Choose a run' : 'Choose a section'}>
          One run makes a report of that fit or backtest. Two to eight are compared.
        </Empty>
      );
    }
    if (preview.error && !isWaiting) return <ErrorNotice error={preview.error} />;
    if (!shown) return <Loading label="Drawing the report…" />;
    return <Preview preview={shown} isStale={isWaiting || preview.isPlaceholderData} />;
  }

  const buttons = formats.map((format, index) => (
    <Button
      key={format}
      variant={index === 0 ? 'primary' : undefined}
      icon={Download}
      disabled={!isReady || save.isPending}
      onClick={() => save.mutate({ ...request, format })}
    >
      {save.isPending && save.variables.format === format ? 'Writing' : 'Save'} {format.toUpperCase()}
    </Button>
  ));
  return (
    <Page title="Reports" subtitle="A fit, a backtest or a comparison, as one document" actions={buttons}>
      <div className="report-screen">
        <div className="stack sticky report-choices">
          <RunPicker
            runs={runs}
            chosen={chosen}
            source={source}
            onChange={(next) => navigate('reports', ...next)}
          />
          <Panel title="Contents">
            <TextField label="Title" value={title} placeholder={shown?.title} onChange={setTitle} />
            <CheckListField
              label="Sections"
              value={sections ?? offered.map(({ name }) => name)}
              choices={offered.map(({ name, title: label }) => ({ value: name, label }))}
              onChange={setSections}
            />
            {comparesBacktests && (
              <CheckField
                label="Common period only"
                help="Compares the backtests on the periods that all of them forecast."
                value={commonPeriod}
                onChange={setCommonPeriod}
              />
            )}
          </Panel>
        </div>
        <div className="stack">
          {isOfThisReport && <ErrorNotice error={save.error} />}
          <Warnings warnings={warnings} />
          {content()}
        </div>
      </div>
    </Page>
  );
}

export function ReportsScreen({ path }: ScreenProps): ReactNode {
  const { runs: chosen, commonPeriod } = comparedIn(path);
  const { query, source } = useChoosableRuns(chosen);
  return (
    <Loaded query={query}>
      {(all) => {
        const runs = all.filter(({ run, status }) => status === 'done' || chosen.includes(run));
        const unknown = query.isPlaceholderData
          ? []
          : chosen.filter((id) => !all.some(({ run }) => run === id));
        if (unknown.length === 0 && (runs.length > 0 || source))
          return (
            <ReportEditor runs={runs} chosen={chosen} source={source} startsOnCommonPeriod={commonPeriod} />
          );
        return (
          <Page title="Reports">
            <Empty
              title={unknown.length > 0 ? `There is no run ${unknown.join(', ')}` : 'Nothing to report yet'}
              action={
                <a className="button" href={hrefTo(runs.length > 0 ? 'reports' : 'runs')}>
                  {runs.length > 0 ? 'Choose runs' : 'Go to Runs'}
                </a>
              }
            >
              A report is made of finished fits or backtests.
            </Empty>
          </Page>
        );
      }}
    </Loaded>
  );
}
