import { Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatCount, formatFixed } from '../../charts/format.ts';
import type { DatasetSummary, FitDescription, ModelSummary, RunSummary } from '../../workspace/views.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { useHome } from '../runs/status.tsx';
import { Button } from '../ui/Button.tsx';
import { CommandText } from '../ui/CommandLine.tsx';
import { dateSpan } from '../ui/dates.ts';
import { Notice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Facts, Panel, Sentences } from '../ui/Panel.tsx';
import { Empty, Loaded, Loading } from '../ui/states.tsx';
import {
  blankDraft,
  draftOfRun,
  fewestSeries,
  useDescribedDraft,
  withFieldNames,
  type FitDraft,
} from './draft.ts';
import { DraftSections } from './DraftSections.tsx';
import { PortfolioDraft } from './PortfolioDraft.tsx';
import { RunningTime } from './RunningTime.tsx';

export interface Catalogues {
  datasets: DatasetSummary[];
  models: ModelSummary[];
}

export interface Purpose {
  kind: RunSummary['kind'];
  /** A backtest of several series. */
  portfolio?: boolean;
}

export function SampleSummary({
  description: { sample, workload },
}: {
  description: FitDescription;
}): ReactNode {
  return (
    sample && (
      <>
        <Facts
          facts={[
            ['Periods', formatFixed(sample.observations)],
            ['Dates', dateSpan(sample)],
          ]}
        />
        {workload && (
          <Facts
            facts={[
              ['Forecasts', formatFixed(workload.forecasts)],
              [
                'Fits',
                formatFixed(workload.fits),
                'The model is fitted this many times, on all cores. Refit less often to finish sooner.',
              ],
              ['Periods in the first fit', formatFixed(workload.firstFitPeriods)],
            ]}
          />
        )}
        <div className="muted small">
          <Sentences items={sample.notes} />
        </div>
      </>
    )
  );
}

function FitForm({ initial, ...catalogues }: Catalogues & { initial: FitDraft }): ReactNode {
  const [draft, setDraft] = useState(initial);
  const described = useDescribedDraft(draft, catalogues.models, true);
  const home = useHome(draft.backtest ? 'backtest' : 'fit', draft.needsPortfolio ?? false);
  const start = useAction('startFit', ({ run }) => navigate(home.name, run));
  const { data: description, error } = described.description;
  const fewest = fewestSeries(draft, described);
  const tooFew = Number(draft.selection.columns?.length) < fewest;
  const fault = tooFew
    ? `Choose at least ${formatCount(fewest, 'column')}.`
    : (description?.error ?? (error ?? start.error)?.message);

  function change(changes: Partial<FitDraft>): void {
    start.reset();
    setDraft({ ...draft, ...changes });
  }

  return (
    <form
      className="columns aside"
      onSubmit={(event) => {
        event.preventDefault();
        start.mutate(described.request);
      }}
    >
      <div className="stack">
        <DraftSections draft={draft} onChange={change} described={described} {...catalogues} />
      </div>
      <div className="sticky">
        <Panel title={description?.title ?? described.model.label}>
          {description ? (
            <SampleSummary description={description} />
          ) : (
            !error && <Loading compact label="Checking the data…" />
          )}
          {description && !fault && (
            <RunningTime description={description} isStale={described.description.isPlaceholderData} />
          )}
          {fault && <Notice tone="bad">{withFieldNames(fault)}</Notice>}
          <Button
            type="submit"
            variant="primary"
            icon={Play}
            disabled={start.isPending || tooFew || !described.isCurrent || description?.error !== undefined}
          >
            {draft.backtest ? 'Start backtest' : 'Start fit'}
          </Button>
          {description?.commandLine && (
            <div className="muted">
              <CommandText command={description.commandLine} />
            </div>
          )}
        </Panel>
      </div>
    </form>
  );
}

export function FitPage({
  kind,
  portfolio = false,
  title = `New ${portfolio ? 'portfolio' : kind}`,
  children,
}: Purpose & { title?: string; children(catalogues: Catalogues): ReactNode }): ReactNode {
  const home = useHome(kind, portfolio);
  const suits = ({ series }: ModelSummary): boolean => !portfolio || series.max > 1;
  const datasetsQuery = useOperation('datasets', {});
  const modelsQuery = useOperation('models', {});
  return (
    <Page
      title={title}
      parent={{ label: home.label, href: hrefTo(home.name) }}
      subtitle="The defaults suit most series"
    >
      <Loaded query={datasetsQuery}>
        {(datasets) => (
          <Loaded query={modelsQuery}>
            {(models) => children({ datasets, models: models.filter(suits) })}
          </Loaded>
        )}
      </Loaded>
    </Page>
  );
}

export function NoData({ kind }: Purpose): ReactNode {
  return (
    <Empty title={`There is no data to ${kind} yet`}>
      <a className="button primary" href={hrefTo('data')}>
        Add data
      </a>
    </Empty>
  );
}

/** Starts from the given dataset, or the newest. */
export function NewFit({
  kind,
  portfolio,
  dataset,
  column,
}: Purpose & {
  dataset?: string;
  column?: string;
}): ReactNode {
  return (
    <FitPage kind={kind} portfolio={portfolio}>
      {(catalogues) => {
        const { datasets, models } = catalogues;
        const form = (initial: FitDraft): ReactNode => <FitForm {...catalogues} initial={initial} />;
        if (datasets.length === 0) return <NoData kind={kind} />;
        if (portfolio) return <PortfolioDraft {...catalogues}>{form}</PortfolioDraft>;
        return form({
          ...blankDraft(dataset ?? datasets[0].id, models[0].name),
          selection: column ? { columns: [column] } : {},
          backtest: kind === 'backtest' ? {} : undefined,
        });
      }}
    </FitPage>
  );
}

/** Starts from an earlier run's choices. */
export function Refit({ kind, portfolio, run }: Purpose & { run: string }): ReactNode {
  const detail = useOperation('run', { run });
  return (
    <FitPage kind={kind} portfolio={portfolio}>
      {(catalogues) => (
        <Loaded query={detail}>
          {(data) => (
            <FitForm {...catalogues} initial={{ ...draftOfRun(data, kind), needsPortfolio: portfolio }} />
          )}
        </Loaded>
      )}
    </FitPage>
  );
}
