import type { ReactNode } from 'react';
import { calibrateOption, namedColumns } from '../../engine/models/options.ts';
import type { OptionDefinition, Options } from '../../engine/models/types.ts';
import type { ModelSummary } from '../../workspace/models/types.ts';
import { OptionFields, withEntry } from '../ui/OptionFields.tsx';
import { ColumnsField } from './ColumnsField.tsx';
import './columns-field.css';

interface Props {
  model: Pick<ModelSummary, 'options' | 'members'>;
  values: Options;
  /** The dataset's columns besides the modelled one. Absent where there is no data. */
  columns?: string[];
  onChange(values: Options): void;
}

const withColumns = (values: Options, name: string, columns: string[]): Options =>
  withEntry<Options[string]>(values, name, columns.length > 0 ? columns : undefined);

/** The choice that stands for no value. */
const OWN = { value: '', label: 'As it chooses' };

/** A model that chooses for itself chooses its calibration too, unless it is told. */
const definitionsOf = ({ options, members }: Props['model']): OptionDefinition[] =>
  options.map((option) =>
    members === 'chosen' && option.name === calibrateOption.name && option.type === 'choice'
      ? { ...option, choices: [OWN, ...option.choices] }
      : option,
  );

/** A model's options, with those that name columns. */
export function ModelOptionFields({ model, values, columns, onChange }: Props): ReactNode {
  const definitions = definitionsOf(model);
  const lists = columns ? definitions.filter((definition) => definition.type === 'columns') : [];

  /** A column that is no longer used leaves the options that say more about it. */
  function change(name: string, chosen: string[]): void {
    let next = withColumns(values, name, chosen);
    for (const list of lists) {
      if (!list.among) continue;
      const used = namedColumns(next, ...list.among);
      next = withColumns(
        next,
        list.name,
        namedColumns(next, list.name).filter((column) => used.includes(column)),
      );
    }
    onChange(next);
  }

  return (
    <>
      <OptionFields definitions={definitions} values={values} onChange={onChange} />
      {lists.map(({ name, label, help, among }) => {
        const value = namedColumns(values, name);
        const offered = among ? namedColumns(values, ...among) : (columns ?? []);
        return (
          (offered.length > 0 || value.length > 0) && (
            <ColumnsField
              option={name}
              key={name}
              label={label}
              help={help}
              columns={offered}
              value={value}
              onChange={(chosen) => change(name, chosen)}
            />
          )
        );
      })}
    </>
  );
}
