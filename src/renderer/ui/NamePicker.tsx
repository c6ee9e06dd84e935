import { useState, type ReactNode } from 'react';
import { Button } from './Button.tsx';
import { CheckListField, choicesOf } from './fields.tsx';

interface Props {
  label: string;
  names: string[];
  value: string[];
  /** The most that one press of a button selects. */
  most?: number;
  onChange(value: string[]): void;
}

const MIN_TO_FILTER = 13;

export const matches = (name: string, filter: string): boolean =>
  name.toLowerCase().includes(filter.trim().toLowerCase());

export function FilterBox({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange(value: string): void;
}): ReactNode {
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
export function NamePicker({ label, names, value, most = Infinity, onChange }: Props): ReactNode {
  const [filter, setFilter] = useState('');
  const shown = names.filter((name) => matches(name, filter));
  const isCapped = shown.length > most;
  const select = (): void =>
    onChange(most < names.length ? shown.slice(0, most) : [...new Set([...value, ...shown])]);
  return (
    <div className="name-picker full">
      <CheckListField label={label} value={value} choices={choicesOf(shown)} onChange={onChange} />
      <div className="row">
        {names.length >= MIN_TO_FILTER && (
          <FilterBox label={`Filter: ${label}`} value={filter} onChange={setFilter} />
        )}
        <Button onClick={select}>
          {isCapped ? `Select the first ${most}` : filter ? 'Select these' : 'Select all'}
        </Button>
        <Button onClick={() => onChange(value.filter((name) => !shown.includes(name)))}>Clear</Button>
        <span className="muted small">
          {value.length} of {names.length} selected
        </span>
      </div>
    </div>
  );
}
