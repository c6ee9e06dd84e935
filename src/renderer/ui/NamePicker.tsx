import { useState, type ReactNode } from 'react';
import { Button } from './Button.tsx';
import { CheckListField, choicesOf } from './fields.tsx';

interface Props {
  option?: string;
  label: string;
  names: string[];
  value: string[];
  /** How many names one press of a button may select. */
  maxSelected?: number;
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
export function NamePicker({
  option,
  label,
  names,
  value,
  maxSelected = Infinity,
  onChange,
}: Props): ReactNode {
  const [filter, setFilter] = useState('');
  const shown = names.filter((name) => matches(name, filter));
  const isCapped = shown.length > maxSelected;
  const select = (): void =>
    onChange(maxSelected < names.length ? shown.slice(0, maxSelected) : [...new Set([...value, ...shown])]);
  return (
    <div className="name-picker full">
      <CheckListField
        option={option}
        label={label}
        value={value}
        choices={choicesOf(shown)}
        onChange={onChange}
      />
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
