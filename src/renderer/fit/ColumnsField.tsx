import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button } from '../ui/Button.tsx';
import { choicesOf, SelectField, TextField } from '../ui/fields.tsx';

interface Props {
  label: string;
  help: string;
  /** Those to choose from. Without them, as in a simulation, the names are typed. */
  columns?: string[];
  value: string[];
  onChange(value: string[]): void;
}

const namesIn = (text: string): string[] =>
  [...new Set(text.split(',').map((name) => name.trim()))].filter(Boolean);

function TypedColumns({ value, onChange, ...field }: Props): ReactNode {
  const [typed, setTyped] = useState('');
  return (
    <TextField
      label={field.label}
      help={`${field.help} Give their names, with commas between.`}
      placeholder="None"
      value={namesIn(typed).join() === value.join() ? typed : value.join(', ')}
      onChange={(text) => {
        setTyped(text);
        onChange(namesIn(text));
      }}
    />
  );
}

/** A few of a dataset's columns, in the order in which they were added. */
export function ColumnsField(props: Props): ReactNode {
  const { label, help, columns, value, onChange } = props;
  if (!columns) return <TypedColumns {...props} />;
  const others = columns.filter((name) => !value.includes(name));
  const prompt = value.length === 0 ? 'None' : others.length > 0 ? 'Add another…' : 'No other columns';
  return (
    <div className="columns-field">
      <SelectField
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
