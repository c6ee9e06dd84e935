import { keepPreviousData } from '@tanstack/react-query';
import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ModelVariant } from '../../engine/models/types.ts';
import type { ModelSummary } from '../../workspace/models/types.ts';
import { useOperation } from '../api/hooks.ts';
import { Button } from '../ui/Button.tsx';
import type { MethodSummary } from './draft.ts';
import { methodGuide, modelGuide } from './guide.ts';
import { GuidedSelect } from './GuidedPicker.tsx';
import { ModelOptionFields } from './ModelOptionFields.tsx';

export const modelOf = (models: ModelSummary[], { model }: ModelVariant): ModelSummary =>
  models.find(({ name }) => name === model) ?? models[0];

/** The method that the variant names, or else the one that its options get. */
export function useMethodOf(
  { methods }: ModelSummary,
  { model, options, method }: ModelVariant,
): MethodSummary {
  const enabled = method === undefined && methods.length > 1;
  const { data } = useOperation(
    'describeModel',
    { model, options },
    { enabled, placeholderData: keepPreviousData },
  );
  return methods.find(({ name }) => name === (method ?? data?.defaultMethod)) ?? methods[0];
}

interface FieldsProps {
  models: ModelSummary[];
  /** Those that the options may name. */
  columns: string[];
  label: string;
  variant: ModelVariant;
  onChange(variant: ModelVariant): void;
}

function VariantFields({ models, columns, label, variant, onChange }: FieldsProps): ReactNode {
  const model = modelOf(models, variant);
  const method = useMethodOf(model, variant);
  return (
    <>
      <GuidedSelect
        label={label}
        isNarrow
        value={model.name}
        guide={modelGuide(models)}
        onChange={(name) => onChange({ model: name })}
      />
      {model.methods.length > 1 && (
        <GuidedSelect
          label="Method"
          isNarrow
          value={method.name}
          guide={methodGuide(model, {})}
          onChange={(name) => onChange({ ...variant, method: name, settings: {} })}
        />
      )}
      <ModelOptionFields
        columns={columns}
        model={model}
        values={variant.options ?? {}}
        onChange={(options) => onChange({ ...variant, options })}
      />
    </>
  );
}

interface Props extends Pick<FieldsProps, 'models' | 'columns'> {
  variants: ModelVariant[];
  /** Members are numbered, since their parameters are. */
  areMembers?: boolean;
  min: number;
  max: number;
  onChange(variants: ModelVariant[]): void;
  /** More fields at the end of a row. */
  children?(variant: ModelVariant, replace: FieldsProps['onChange']): ReactNode;
}

/** A row of fields for each of several models. */
export function VariantList({
  models,
  columns,
  variants,
  areMembers,
  min,
  max,
  onChange,
  children,
}: Props): ReactNode {
  return (
    <>
      {variants.map((variant, index) => {
        const replace = (next: ModelVariant): void => onChange(variants.with(index, next));
        const name = `${areMembers ? 'Member' : 'Model'} ${index + 1}`;
        return (
          <div key={`${index} ${variant.model}`} className="variant" role="group" aria-label={name}>
            <div className="fields">
              <VariantFields
                {...{ models, columns, variant }}
                label={areMembers ? name : 'Model'}
                onChange={replace}
              />
              {children?.(variant, replace)}
            </div>
            <Button
              variant="quiet"
              icon={X}
              aria-label={`Remove ${name.toLowerCase()}`}
              disabled={variants.length <= min}
              onClick={() => onChange(variants.toSpliced(index, 1))}
            />
          </div>
        );
      })}
      <div>
        <Button
          icon={Plus}
          disabled={variants.length >= max}
          onClick={() => onChange([...variants, { model: variants.at(0)?.model ?? models[0].name }])}
        >
          Add a model
        </Button>
      </div>
    </>
  );
}
