import type { ReactNode } from 'react';
import { capitalise } from '../../views/format.ts';
import { runKindNames } from '../../views/run-kinds.ts';
import type { RunQuery } from '../../workspace/runs/query.ts';
import type { RunListing } from '../../workspace/runs/types.ts';
import { choicesOf, InlineSelect, type Choice } from '../ui/fields.tsx';

interface Props {
  query: RunQuery;
  listing: RunListing;
  /** The screen is for one kind of run. */
  hasOneKind: boolean;
  onChange(changes: RunQuery): void;
}

const kinds = [...runKindNames, 'portfolio'].map((value) => ({ value, label: `${capitalise(value)}s` }));

const states: Choice<NonNullable<RunQuery['status']>>[] = [
  { value: 'active', label: 'Under way' },
  { value: 'done', label: 'Done' },
  { value: 'good', label: 'Done: good verdict' },
  { value: 'caution', label: 'Done: caution' },
  { value: 'bad', label: 'Done: bad verdict' },
  { value: 'failed', label: 'Failed' },
  { value: 'cancelled', label: 'Cancelled' },
  { value: 'interrupted', label: 'Interrupted' },
];

export function Filters({ query, listing, hasOneKind, onChange }: Props): ReactNode {
  function filter(name: 'kind' | 'model' | 'dataset' | 'status', choices: Choice[]): ReactNode {
    const value = query[name] ?? '';
    // The last run that matched may have gone, and the filter must still show.
    const lost = value && choices.every((choice) => choice.value !== value) ? choicesOf([value]) : [];
    return (
      <InlineSelect
        label={capitalise(name)}
        value={value}
        choices={[{ value: '', label: 'All' }, ...choices, ...lost]}
        onChange={(chosen) => onChange({ [name]: chosen || undefined })}
      />
    );
  }
  return (
    <div className="row library-filters" role="search">
      <input
        type="search"
        aria-label="Search"
        placeholder="Search names, notes, models and data"
        spellCheck={false}
        value={query.search ?? ''}
        onChange={(event) => onChange({ search: event.target.value || undefined })}
      />
      {!hasOneKind && filter('kind', kinds)}
      {filter('model', choicesOf(listing.models))}
      {filter('dataset', choicesOf(listing.datasets))}
      {filter('status', states)}
    </div>
  );
}
