import { keepPreviousData, type UseQueryResult } from '@tanstack/react-query';
import { ArrowLeft, FileUp, Layers, Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { capitalise, formatFixed } from '../../views/format.ts';
import type { RunQuery } from '../../workspace/runs/query.ts';
import type { RunListing } from '../../workspace/runs/types.ts';
import { useOperation } from '../api/hooks.ts';
import { navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { FileButton } from '../ui/FileDrop.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Empty, Loaded } from '../ui/states.tsx';
import { useRunImport } from './actions.ts';
import { Filters } from './Filters.tsx';
import { LibraryTable, FIRST_ROWS, type RunColumn } from './LibraryTable.tsx';

/** Also polls when idle, because the command line may add runs to the same workspace. */
export function useRunList(query: RunQuery): UseQueryResult<RunListing> {
  return useOperation('runList', query, {
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => (state.data?.active ? 700 : 5000),
  });
}

interface Props {
  screen: string;
  title: string;
  subtitle: string;
  /** The only kind that it lists. */
  kind?: RunQuery['kind'];
  columns: RunColumn[];
  /** Explains its runs while there are none. */
  children: ReactNode;
}

/** A search outlasts a visit to one of its runs. */
const lastQueries = new Map<string, RunQuery>();

/** The first page of a screen of runs. Run files may be dropped anywhere on it. */
export function Library({ screen, title, subtitle, kind, columns, children }: Props): ReactNode {
  const [query, setQuery] = useState<RunQuery>({ kind, ...lastQueries.get(screen), limit: FIRST_ROWS });
  const listing = useRunList(query);
  const importing = useRunImport();
  const { search, model, dataset, status, deleted } = query;
  const isNarrowed = Boolean(search ?? model ?? dataset ?? status ?? deleted) || query.kind !== kind;
  const label = `${capitalise(kind ?? 'run')}s`;

  function change(changes: RunQuery): void {
    const next = { ...query, limit: FIRST_ROWS, ...changes };
    lastQueries.set(screen, { ...next, deleted: undefined });
    setQuery(next);
  }

  function importFiles(files: File[]): void {
    if (files.length > 0) importing.mutate(files);
  }

  const actions = deleted ? (
    <Button icon={ArrowLeft} onClick={() => change({ deleted: undefined })}>
      Back to {label.toLowerCase()}
    </Button>
  ) : (
    <>
      {Boolean(listing.data?.deleted) && (
        <Button variant="quiet" icon={Trash2} onClick={() => change({ deleted: true })}>
          Deleted ({formatFixed(listing.data?.deleted)})
        </Button>
      )}
      <FileButton
        multiple
        accept=".volrun"
        icon={FileUp}
        title="Opens a .volrun file. You can also drop one on this page."
        disabled={importing.isPending}
        onFiles={importFiles}
      >
        {importing.isPending ? 'Importing…' : 'Import run'}
      </FileButton>
      <Button icon={Layers} onClick={() => navigate(screen, 'set')}>
        Several models
      </Button>
      <Button variant="primary" icon={Plus} onClick={() => navigate(screen, 'new')}>
        New {kind ?? 'fit'}
      </Button>
    </>
  );

  return (
    <div className="library-page" onDrop={(event) => importFiles([...event.dataTransfer.files])}>
      <Page
        title={deleted ? `Deleted ${label.toLowerCase()}` : title}
        subtitle={
          deleted
            ? `Each can be restored for ${listing.data?.keptDays} days, and is then gone for good`
            : subtitle
        }
        actions={actions}
      >
        <ErrorNotice error={importing.error} />
        <Loaded query={listing}>
          {(data) =>
            data.matching === 0 && !isNarrowed && !listing.isPlaceholderData ? (
              <Empty title={`No ${label.toLowerCase()} yet`}>{children}</Empty>
            ) : (
              <>
                <Filters query={query} listing={data} hasOneKind={kind !== undefined} onChange={change} />
                <LibraryTable
                  key={String(deleted)}
                  label={label}
                  columns={columns}
                  query={query}
                  listing={data}
                  onChange={change}
                />
              </>
            )
          }
        </Loaded>
      </Page>
    </div>
  );
}
