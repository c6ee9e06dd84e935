import type { ReactNode } from 'react';
import type { DatasetSummary } from '../../workspace/datasets/types.ts';
import type { ModelSummary } from '../../workspace/models/types.ts';
import { KindSections } from '../runs/kinds.tsx';
import { DataSection } from './DataSection.tsx';
import {
  blankDraft,
  otherColumns,
  selectionFor,
  startingOptionsOf,
  type DescribedDraft,
  type DraftProps,
} from './draft.ts';
import { hasFirstColumn, type DataFacts } from './guide.ts';
import { MethodSection } from './MethodSection.tsx';
import { ModelSection } from './ModelSection.tsx';
import { PriorsSection } from './PriorsSection.tsx';
import { RangeFields } from './RangeFields.tsx';

interface Props extends DraftProps {
  described: DescribedDraft;
  datasets: DatasetSummary[];
  models: ModelSummary[];
}

function dataFacts({ draft, described, datasets }: Omit<Props, 'models' | 'onChange'>): DataFacts {
  const sample = described.description.data?.sample;
  const chosen = described.columns?.length ?? 1;
  return {
    chosen,
    available: datasets.find(({ id }) => id === draft.dataset)?.columns.length ?? chosen,
    periods: sample?.observations,
    isReturns: sample && sample.unit !== undefined,
    isPortfolio: draft.needsPortfolio ?? false,
  };
}

/** Everything that says what to fit, for any form that fits a model. */
export function DraftSections({ datasets, models, ...props }: Props): ReactNode {
  const { draft, onChange, described } = props;

  function changeModel(model: ModelSummary): void {
    const selection = selectionFor(model, draft.selection);
    const series = selection.columns?.length ?? (draft.needsPortfolio ? 2 : 1);
    onChange({
      ...blankDraft(draft.dataset, model.name),
      options: startingOptionsOf(model, models, series),
      selection,
    });
  }

  return (
    <>
      <DataSection {...props} datasets={datasets} ordered={hasFirstColumn(described.model)} />
      <ModelSection
        models={models}
        draft={draft}
        columns={otherColumns(datasets, draft)}
        data={dataFacts({ draft, described, datasets })}
        equations={described.equations}
        onModel={changeModel}
        onOptions={(options) => onChange({ options })}
      >
        <RangeFields {...props} datasets={datasets} />
      </ModelSection>
      <KindSections {...props} needsPortfolio={draft.needsPortfolio} />
      {described.parameters.length > 0 && <PriorsSection {...props} />}
      <MethodSection {...props} />
    </>
  );
}
