import type { ReactNode } from 'react';
import type { DatasetSummary, ModelSummary } from '../../workspace/views.ts';
import { BacktestSection } from './BacktestSection.tsx';
import { DataSection } from './DataSection.tsx';
import { blankDraft, type DescribedDraft, type DraftProps } from './draft.ts';
import { MethodSection } from './MethodSection.tsx';
import { ModelSection } from './ModelSection.tsx';
import { PortfolioSection } from './PortfolioSection.tsx';
import { PriorsSection } from './PriorsSection.tsx';

interface Props extends DraftProps {
  described: DescribedDraft;
  datasets: DatasetSummary[];
  models: ModelSummary[];
}

/** Everything that says what to fit, for any form that fits a model. */
export function DraftSections({ datasets, models, ...props }: Props): ReactNode {
  const { draft, onChange, described } = props;

  function changeModel({ name, series }: ModelSummary): void {
    const columns = draft.selection.columns?.slice(0, series.max);
    const selection = {
      ...draft.selection,
      columns: columns && columns.length >= series.min ? columns : undefined,
    };
    onChange({ ...blankDraft(draft.dataset, name), selection });
  }

  return (
    <>
      <DataSection {...props} datasets={datasets} />
      <ModelSection
        models={models}
        draft={draft}
        equations={described.equations}
        onModel={changeModel}
        onOptions={(options) => onChange({ options })}
      />
      {draft.backtest && (draft.needsPortfolio || Number(described.columns?.length) > 1) && (
        <PortfolioSection {...props} />
      )}
      {draft.backtest && <BacktestSection {...props} />}
      {described.parameters.length > 0 && <PriorsSection {...props} />}
      <MethodSection {...props} />
    </>
  );
}
