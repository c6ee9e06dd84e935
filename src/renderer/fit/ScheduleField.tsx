import type { ReactNode } from 'react';
import { SelectField } from '../ui/fields.tsx';

interface Props {
  label: string;
  /** A number of periods, `never`, or nothing for the default number. */
  value: number | string | undefined;
  onChange(value: 'never' | undefined): void;
}

export function ScheduleField({ label, value, onChange }: Props): ReactNode {
  return (
    <SelectField
      label={label}
      value={value === 'never' ? 'never' : 'regularly'}
      choices={[
        { value: 'regularly', label: 'Regularly' },
        { value: 'never', label: 'Never' },
      ]}
      onChange={(choice) => onChange(choice === 'never' ? choice : undefined)}
    />
  );
}
