import type { ReactNode } from 'react';
import { MAX_RUNS } from '../../engine/compare/types.ts';
import type { ModelVariant, Options } from '../../engine/models/types.ts';
import type { RunKind } from '../../views/run-kinds.ts';
import type { ModelSet, ModelSummary } from '../../workspace/models/types.ts';
import { InlineSelect } from '../ui/fields.tsx';
import { OptionFields } from '../ui/OptionFields.tsx';
import { FoldedPanel, Panel } from '../ui/Panel.tsx';
import { settingsOfKind } from './draft.ts';
import { modelOf, useMethodOf, VariantList } from './VariantList.tsx';

interface Props {
  models: ModelSummary[];
  variants: ModelVariant[];
  onChange(variants: ModelVariant[]): void;
}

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
      <VariantList {...{ models, variants, onChange, columns }} min={2} max={MAX_RUNS} />
    </Panel>
  );
}

function MethodSettings({
  model,
  variant,
  index,
  kind,
  onChange,
}: {
  model: ModelSummary;
  variant: ModelVariant;
  index: number;
  kind: RunKind;
  onChange(settings: Options): void;
}): ReactNode {
  const method = useMethodOf(model, variant);
  return (
    method.settings.length > 0 && (
      <fieldset key={method.name}>
        <legend>{`Model ${index + 1}: ${model.label} · ${method.label}`}</legend>
        <div className="fields four">
          <OptionFields
            definitions={settingsOfKind(method, kind)}
            values={variant.settings ?? {}}
            onChange={onChange}
          />
        </div>
      </fieldset>
    )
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
      {variants.map((variant, index) => (
        <MethodSettings
          key={`${index} ${variant.model}`}
          {...{ variant, index, kind }}
          model={modelOf(models, variant)}
          onChange={(settings) => onChange(variants.with(index, { ...variant, settings }))}
        />
      ))}
      <div className="fields four">{children}</div>
    </FoldedPanel>
  );
}
