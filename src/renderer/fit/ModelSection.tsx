import type { ReactNode } from 'react';
import type { ModelSummary } from '../../workspace/models/types.ts';
import { Button } from '../ui/Button.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Equations } from '../ui/Tex.tsx';
import { fieldOf } from '../ui/fields.tsx';
import type { ModelDraft } from './draft.ts';
import { modelGuide, type DataFacts } from './guide.ts';
import { GuidedSelect, GuideList } from './GuidedPicker.tsx';
import { MembersField } from './MembersField.tsx';
import { ModelOptionFields } from './ModelOptionFields.tsx';

interface Props {
  models: ModelSummary[];
  draft: ModelDraft;
  equations?: string[];
  /** Those that the options may name. Absent where there is no data. */
  columns?: string[];
  data?: DataFacts;
  /** Shown below the options. */
  children?: ReactNode;
  onModel(model: ModelSummary): void;
  onOptions(options: ModelDraft['options']): void;
}

export function ModelSection({
  models,
  draft,
  equations,
  columns,
  data,
  children,
  onModel,
  onOptions,
}: Props): ReactNode {
  const find = (name: string): ModelSummary => models.find((model) => model.name === name) ?? models[0];
  const model = find(draft.model);
  const guide = modelGuide(models, data);
  const picker = { guide, value: model.name, onChange: (name: string) => onModel(find(name)) };
  const entries = guide.flatMap((group) => group.entries);
  const obstacle = entries.find(({ name }) => name === model.name)?.obstacle;
  const better = entries.find(({ isRecommended }) => isRecommended);
  return (
    <Panel title="Model" subtitle={model.summary}>
      <div className="columns">
        <div className="fields">
          <GuidedSelect {...fieldOf('model')} {...picker} />
          <ModelOptionFields
            columns={columns}
            key={model.name}
            model={model}
            values={draft.options}
            onChange={onOptions}
          />
          {children}
        </div>
        <div className="equation-well">{equations && <Equations lines={equations} />}</div>
      </div>
      {model.members === 'named' && (
        <MembersField models={models} columns={columns ?? []} values={draft.options} onChange={onOptions} />
      )}
      {obstacle && better && (
        <Notice
          tone="caution"
          action={<Button onClick={() => picker.onChange(better.name)}>Use {better.label}</Button>}
        >
          This model {obstacle}.
        </Notice>
      )}
      <GuideList title="Which model should I use?" {...picker} />
    </Panel>
  );
}
