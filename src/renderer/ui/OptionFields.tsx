import type { ReactNode } from 'react';
import type { OptionDefinition, Options, OptionValue } from '../../engine/models/types.ts';
import { CheckField, NumberField, SelectField } from './fields.tsx';

interface FieldProps {
  definition: OptionDefinition;
  value: OptionValue | undefined;
  onChange(value: OptionValue | undefined): void;
}

/** A longer label would wrap, and push its box below its neighbours. */
const MAX_NARROW_LABEL_LENGTH = 23;

function OptionField({ definition, value, onChange }: FieldProps): ReactNode {
  const { label, help } = definition;
  const width = label.length > MAX_NARROW_LABEL_LENGTH ? ('wide' as const) : undefined;
  const common = { option: definition.name, label, help, width, onChange };
  switch (definition.type) {
    case 'choice': {
      const { choices, default: usual = choices[0].value } = definition;
      return (
        <SelectField
          {...common}
          choices={choices}
          value={String(value ?? usual)}
          onChange={(chosen) => onChange(chosen || undefined)}
        />
      );
    }
    case 'flag':
      return <CheckField {...common} value={value === true} />;
    case 'columns':
    case 'models':
      // These need the dataset or the catalogue, so ColumnsField and MembersField show them.
      return null;
    case 'integer':
    case 'number':
      return (
        <NumberField
          {...common}
          integer={definition.type === 'integer'}
          min={definition.min}
          max={definition.max}
          placeholder={String(definition.default ?? 'Automatic')}
          value={typeof value === 'number' ? value : undefined}
        />
      );
  }
}

interface Props {
  definitions: OptionDefinition[];
  /** Only what the user has set; the rest shows its default. */
  values: Options;
  onChange(values: Options): void;
}

/** The fields for a model's options or a method's settings, derived from their definitions. */
export function OptionFields({ definitions, values, onChange }: Props): ReactNode {
  return definitions.map((definition) => (
    <OptionField
      key={definition.name}
      definition={definition}
      value={values[definition.name]}
      onChange={(value) => onChange(withEntry<OptionValue | undefined>(values, definition.name, value))}
    />
  ));
}

/** A copy with one entry set, or left out if it is undefined. */
export function withEntry<Value>(
  record: Record<string, Value>,
  name: string,
  value: Value | undefined,
): Record<string, Value> {
  const others = Object.fromEntries(Object.entries(record).filter(([key]) => key !== name));
  return value === undefined ? others : { ...others, [name]: value };
}
