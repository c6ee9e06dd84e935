import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../ui/Button.tsx';
import { choicesOf, SelectField } from '../ui/fields.tsx';

interface Props {
  option: string;
  label: string;
  help: string;
  /** The columns to choose from. */
  columns: string[];
  value: string[];
  onChange(value: string[]): void;
}

/** A few of a dataset's columns, in the order in which they were added. */
export function ColumnsField({ option, label, help, columns, value, onChange }: Props): ReactNode {
  const others = columns.filter((name) => !value.includes(name));
  const prompt = value.length === 0 ? 'None' : others.length > 0 ? 'Add another…' : 'No other columns';
  return (
    <div className="columns-field">
      <SelectField
        option={option}
        label={label}
        help={help}
        value=""
        choices={[{ value: '', label: prompt }, ...choicesOf(others)]}
        onChange={(name) => name && onChange([...value, name])}
      />
      {value.length > 0 && (
        <ul>
          {value.map((name) => (
            <li key={name}>
              <span>{name}</span>
              <Button
                variant="quiet"
                icon={X}
                aria-label={`Remove ${name} from ${label}`}
                onClick={() => onChange(value.filter((other) => other !== name))}
              />
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
