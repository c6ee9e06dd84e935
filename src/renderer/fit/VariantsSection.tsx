import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { MAX_RUNS } from '../../engine/compare/types.ts';
import type { ModelVariant } from '../../engine/models/types.ts';
import type { RunKind } from '../../views/run-kinds.ts';
import type { ModelSet, ModelSummary } from '../../workspace/models/types.ts';
import { Button } from '../ui/Button.tsx';
import { InlineSelect } from '../ui/fields.tsx';
import { OptionFields } from '../ui/OptionFields.tsx';
import { FoldedPanel, Panel } from '../ui/Panel.tsx';
import { settingsOfKind } from './draft.ts';
import { methodGuide, modelGuide } from './guide.ts';
import { GuidedSelect } from './GuidedPicker.tsx';
import { ModelOptionFields } from './ModelOptionFields.tsx';

interface Props {
  models: ModelSummary[];
  variants: ModelVariant[];
  onChange(variants: ModelVariant[]): void;
}

export const modelOf = (models: ModelSummary[], { model }: ModelVariant): ModelSummary =>
  models.find(({ name }) => name === model) ?? models[0];

const methodOf = ({ methods }: ModelSummary, { method }: ModelVariant): ModelSummary['methods'][number] =>
  methods.find(({ name }) => name === method) ?? methods[0];

export function VariantsSection({
  models,
  variants,
  onChange,
  sets,
  columns,
}: Props & { sets: ModelSet[]; columns: string[] }): ReactNode {
  const current = sets.find((set) => set.models === variants);
  return (
    <Panel
      title="Models"
      subtitle={current?.summary}
      actions={
        <InlineSelect
          label="Set"
          value={current?.name ?? ''}
          choices={[
            ...sets.map(({ name, label }) => ({ value: name, label })),
            ...(current ? [] : [{ value: '', label: 'Your own' }]),
          ]}
          onChange={(name) => onChange(sets.find((set) => set.name === name)?.models ?? variants)}
        />
      }
    >
      {variants.map((variant, index) => {
        const model = modelOf(models, variant);
        const replace = (next: ModelVariant): void => onChange(variants.with(index, next));
        return (
          <div
            key={`${index} ${model.name}`}
            className="variant"
            role="group"
            aria-label={`Model ${index + 1}`}
          >
            <div className="fields">
              <GuidedSelect
                label="Model"
                isNarrow
                value={model.name}
                guide={modelGuide(models)}
                onChange={(name) => replace({ model: name })}
              />
              {model.methods.length > 1 && (
                <GuidedSelect
                  label="Method"
                  isNarrow
                  value={methodOf(model, variant).name}
                  guide={methodGuide(model, {})}
                  onChange={(method) => replace({ ...variant, method, settings: {} })}
                />
              )}
              <ModelOptionFields
                columns={columns}
                definitions={model.options}
                values={variant.options ?? {}}
                onChange={(options) => replace({ ...variant, options })}
              />
            </div>
            <Button
              variant="quiet"
              icon={X}
              aria-label={`Remove model ${index + 1}`}
              disabled={variants.length <= 2}
              onClick={() => onChange(variants.toSpliced(index, 1))}
            />
          </div>
        );
      })}
      <div>
        <Button
          icon={Plus}
          disabled={variants.length >= MAX_RUNS}
          onClick={() => onChange([...variants, { model: variants[0].model }])}
        >
          Add a model
        </Button>
      </div>
    </Panel>
  );
}

export function VariantSettings({
  models,
  variants,
  onChange,
  kind,
  children,
}: Props & { kind: RunKind; children: ReactNode }): ReactNode {
  return (
    <FoldedPanel title="Settings and seed" subtitle="Priors are the defaults">
      {variants.map((variant, index) => {
        const model = modelOf(models, variant);
        const method = methodOf(model, variant);
        return (
          method.settings.length > 0 && (
            <fieldset key={`${index} ${model.name} ${method.name}`}>
              <legend>{`Model ${index + 1}: ${model.label} · ${method.label}`}</legend>
              <div className="fields four">
                <OptionFields
                  definitions={settingsOfKind(method, kind)}
                  values={variant.settings ?? {}}
                  onChange={(settings) => onChange(variants.with(index, { ...variant, settings }))}
                />
              </div>
            </fieldset>
          )
        );
      })}
      <div className="fields four">{children}</div>
    </FoldedPanel>
  );
}
