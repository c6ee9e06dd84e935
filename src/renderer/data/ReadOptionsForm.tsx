import type { ReactNode } from 'react';
import type { Inspection } from '../../data/describe.ts';
import {
  readOptionDefinitions,
  type ReadOptionDefinition,
  type ReadOptions,
} from '../../data/read-options.ts';
import { choicesOf, NumberField, SelectField, TextField, type Choice } from '../ui/fields.tsx';
import { withEntry } from '../ui/OptionFields.tsx';

function choicesFor(
  definition: ReadOptionDefinition,
  { inspection, sheets }: Pick<Props, 'inspection' | 'sheets'>,
): Choice[] | undefined {
  if (definition.type === 'choice') return definition.choices;
  if (definition.name === 'sheet' && sheets) return choicesOf(sheets);
  if (definition.name === 'mainColumn' && inspection)
    return choicesOf(inspection.columns.map(({ name }) => name));
  return undefined;
}

interface Props {
  options: ReadOptions;
  /** Absent where the file could not be read. */
  inspection?: Inspection;
  sheets?: string[];
  onChange(options: ReadOptions): void;
}

/** Each field shows the guess until the user overrides it. */
export function ReadOptionsForm({ options, inspection, sheets, onChange }: Props): ReactNode {
  const hasNoSheets = inspection !== undefined && !sheets;
  const definitions = readOptionDefinitions.filter(({ name }) => !(name === 'sheet' && hasNoSheets));
  return definitions.map((definition) => {
    const { name, label, help } = definition;
    const value = options[name];
    const choices = choicesFor(definition, { inspection, sheets });
    const guess = value === undefined ? inspection?.guesses[name] : undefined;
    const guessLabel = choices?.find((choice) => choice.value === guess)?.label.replace(/ \(.*/, '') ?? guess;
    const automatic = guessLabel === undefined ? 'Auto' : `Auto: ${guessLabel}`;
    const field = {
      option: name,
      label,
      help,
      onChange: (next: string | number | undefined) =>
        onChange(withEntry<unknown>(options, name, next === '' ? undefined : next)),
    };
    if (choices)
      return (
        <SelectField
          key={name}
          {...field}
          value={String(value ?? '')}
          choices={[{ value: '', label: automatic }, ...choices]}
        />
      );
    if (definition.type === 'integer')
      return (
        <NumberField
          key={name}
          {...field}
          integer
          min={0}
          placeholder={automatic}
          value={value as number | undefined}
        />
      );
    return <TextField key={name} {...field} placeholder={automatic} value={String(value ?? '')} />;
  });
}
