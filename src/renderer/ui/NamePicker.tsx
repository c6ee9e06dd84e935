import { useState, type ReactNode } from 'react';
import { Button } from './Button.tsx';
import { CheckListField, choicesOf, type ValueProps } from './fields.tsx';

interface Props extends ValueProps<string[]> {
  names: string[];
  /** How many names one press of a button may select. */
  maxSelected?: number;
}

const MIN_TO_FILTER = 13;

export const matches = (name: string, filter: string): boolean =>
  name.toLowerCase().includes(filter.trim().toLowerCase());

export function FilterBox({ label, value, onChange }: ValueProps<string>): ReactNode {
  return (
    <div className="inline-field">
      <input
        type="search"
        aria-label={label}
        placeholder="Filter by name"
        spellCheck={false}
        value={value}
        onChange={(event) => onChange(event.target.value)}
        // Enter would send the form around it.
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
    </div>
  );
}

/** Picks some of many names. The buttons act on those that the filter shows. */
export function NamePicker({ names, maxSelected = Infinity, ...field }: Props): ReactNode {
  const { label, value, onChange } = field;
  const [filter, setFilter] = useState('');
  const shown = names.filter((name) => matches(name, filter));
  const isCapped = shown.length > maxSelected;
  const select = (): void =>
    onChange(maxSelected < names.length ? shown.slice(0, maxSelected) : [...new Set([...value, ...shown])]);
  return (
    <div className="name-picker full">
      <CheckListField {...field} choices={choicesOf(shown)} />
      <div className="row">
        {names.length >= MIN_TO_FILTER && (
          <FilterBox label={`Filter: ${label}`} value={filter} onChange={setFilter} />
        )}
        <Button onClick={select}>
          {isCapped ? `Select the first ${maxSelected}` : filter ? 'Select these' : 'Select all'}
        </Button>
        <Button onClick={() => onChange(value.filter((name) => !shown.includes(name)))}>Clear</Button>
        <span className="muted small">
          {value.length} of {names.length} selected
        </span>
      </div>
    </div>
  );
}
