import type { ReactNode } from 'react';
import type { ModelSummary } from '../../workspace/views.ts';
import { SelectField } from '../ui/fields.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Equations } from '../ui/Tex.tsx';
import type { ModelDraft } from './draft.ts';
import { ModelOptionFields } from './ModelOptionFields.tsx';

interface Props {
  models: ModelSummary[];
  draft: ModelDraft;
  equations?: string[];
  /** Those that the options may name. Absent where there is no data. */
  columns?: string[];
  onModel(model: ModelSummary): void;
  onOptions(options: ModelDraft['options']): void;
}

export function ModelSection({ models, draft, equations, columns, onModel, onOptions }: Props): ReactNode {
  const find = (name: string): ModelSummary => models.find((model) => model.name === name) ?? models[0];
  const model = find(draft.model);
  return (
    <Panel title="Model" subtitle={model.summary}>
      <div className="columns">
        <div className="fields">
          <SelectField
            label="Model"
            width="full"
            value={model.name}
            choices={models.map(({ name, label }) => ({ value: name, label }))}
            onChange={(name) => onModel(find(name))}
          />
          <ModelOptionFields
            columns={columns}
            key={model.name}
            definitions={model.options}
            values={draft.options}
            onChange={onOptions}
          />
        </div>
        <div className="equation-well">{equations && <Equations lines={equations} />}</div>
      </div>
    </Panel>
  );
}
