import type { ReactNode } from 'react';
import { findBar, withoutBar } from '../../data/bars/columns.ts';
import { quoted } from '../../data/wording.ts';
import type { DatasetSummary } from '../../workspace/datasets/types.ts';
import { choicesOf, fieldOf, SelectField } from '../ui/fields.tsx';
import { usesRange, type DescribedDraft, type DraftProps } from './draft.ts';

interface Props extends DraftProps {
  datasets: DatasetSummary[];
  described: DescribedDraft;
}

/** The columns that the range comes from, for a model that can use it. */
export function RangeFields({ draft, onChange, datasets, described }: Props): ReactNode {
  const { model } = described;
  const dataset = datasets.find(({ id }) => id === draft.dataset);
  const [series, ...others] = described.columns ?? [dataset?.mainColumn];
  const canUse = model.findsRange || model.options.some(({ name }) => name === 'range');
  if (!canUse || !dataset || series === undefined || others.length > 0) return null;

  const { high, low } = { ...findBar(dataset.columns, series), ...draft.selection };
  const offered = dataset.columns.filter((name) => name !== series);
  const isUsed = usesRange(draft, model);
  const field = (key: 'high' | 'low', value = ''): ReactNode => (
    <SelectField
      {...fieldOf(key)}
      value={value}
      choices={[...(value ? [] : [{ value: '', label: 'None found' }]), ...choicesOf(offered)]}
      onChange={(name) => onChange({ selection: { ...withoutBar(draft.selection), high, low, [key]: name } })}
    />
  );
  if (isUsed && offered.length >= 2) {
    return (
      <div className="field full fields">
        {field('high', high)}
        {field('low', low)}
      </div>
    );
  }
  return (
    <p className="field full muted small">
      {high !== undefined && low !== undefined
        ? `The range would come from ${quoted(high)} and ${quoted(low)}.`
        : `There is no high and low beside ${quoted(series)} to take a range from.`}
    </p>
  );
}
