import type { ReactNode } from 'react';
import { withoutBar } from '../../data/bars/columns.ts';
import { units, valueKinds } from '../../data/read-options.ts';
import type { Selection } from '../../data/selection.ts';
import { capitalise } from '../../views/format.ts';
import type { DatasetSummary } from '../../workspace/datasets/types.ts';
import { fieldOf, choicesOf, SelectField, TextField, type Choice } from '../ui/fields.tsx';
import { NamePicker } from '../ui/NamePicker.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Panel } from '../ui/Panel.tsx';
import { minSeries, type DescribedDraft, type DraftProps } from './draft.ts';
import { looksLikeBars } from './guide.ts';

interface Props extends DraftProps {
  datasets: DatasetSummary[];
  described: DescribedDraft;
  /** Whether the first column has a role of its own. */
  ordered?: boolean;
}

const labelled = <Value extends string>(values: readonly Value[]): Choice<Value>[] =>
  values.map((value) => ({ value, label: capitalise(value) }));

function datasetChoices(datasets: DatasetSummary[], current: string): Choice[] {
  const choices = datasets
    .filter(({ id, latest }) => latest || id === current)
    .map(({ id, name, version }) => ({
      value: id,
      label: version > 1 ? `${name} (version ${version})` : name,
    }));
  // A run outlives its dataset, and can still be refitted.
  return choices.some(({ value }) => value === current)
    ? choices
    : [{ value: current, label: 'The run’s own data' }, ...choices];
}

export function DataSection({ draft, onChange, datasets, described, ordered }: Props): ReactNode {
  const dataset = datasets.find(({ id }) => id === draft.dataset);
  const selection = { ...described.selection, ...draft.selection };
  const select = (changes: Partial<Selection>): void =>
    onChange({ selection: { ...draft.selection, ...changes } });
  const columns = described.columns ?? (dataset ? [dataset.mainColumn] : []);
  const names = dataset?.columns ?? columns;
  const values = draft.selection.values ?? described.selection?.values;
  const unit = draft.selection.unit ?? described.selection?.unit;
  // What other columns hold, and in which unit, has to be detected anew.
  const selectColumns = (chosen: string[]): void =>
    onChange({
      selection: { ...withoutBar(draft.selection), columns: chosen, values: undefined, unit: undefined },
    });
  const detected = <Value extends string>(
    value: Value | undefined,
    choices: Choice<Value>[],
  ): Choice<Value | ''>[] => (value ? choices : [{ value: '', label: 'As detected' }, ...choices]);

  return (
    <Panel title="Data">
      <div className="fields four">
        <SelectField
          label="Dataset"
          width="wide"
          value={draft.dataset}
          choices={datasetChoices(datasets, draft.dataset)}
          onChange={(id) =>
            onChange({
              dataset: id,
              // Options that name columns belong to the dataset.
              options: Object.fromEntries(
                Object.entries(draft.options).filter(([, value]) => !Array.isArray(value)),
              ),
              selection: draft.needsPortfolio ? { returns: draft.selection.returns } : {},
              backtest: draft.backtest && { ...draft.backtest, testFrom: undefined },
            })
          }
        />
        {ordered && columns.length > 1 && (
          <SelectField
            width="wide"
            label="First column"
            help="Columns are used in the order in which they were ticked. A regression explains the first by the others, and some factor models anchor their factors on the first ones."
            value={columns[0]}
            choices={choicesOf(columns)}
            onChange={(first) => select({ columns: [first, ...columns.filter((name) => name !== first)] })}
          />
        )}
        {described.model.series.max === 1 ? (
          <SelectField
            option="columns"
            label="Column"
            value={columns[0]}
            choices={choicesOf(names)}
            onChange={(name) => selectColumns([name])}
          />
        ) : (
          <NamePicker
            option="columns"
            label={`Columns (at least ${minSeries(draft, described)})`}
            names={names}
            value={columns}
            onChange={selectColumns}
          />
        )}
        <SelectField
          option="values"
          label="Values"
          help="What the column holds. Prices are turned into returns."
          value={values ?? ''}
          choices={detected(values, labelled(valueKinds))}
          onChange={(kind) => select({ values: kind || undefined })}
        />
        {(dataset?.firstDate ?? selection.from ?? selection.to) !== undefined && (
          <>
            <TextField
              {...fieldOf('from')}
              help="The first date to use, as 2020-03-31, 2020-03 or 2020."
              placeholder={dataset?.firstDate}
              value={selection.from ?? ''}
              onChange={(from) => select({ from: from || undefined })}
            />
            <TextField
              {...fieldOf('to')}
              placeholder={dataset?.lastDate}
              value={selection.to ?? ''}
              onChange={(to) => select({ to: to || undefined })}
            />
          </>
        )}
        {values !== 'counts' && values !== 'levels' && (
          <SelectField
            {...fieldOf('returns')}
            help="For prices, the returns to compute; for returns, the kind that they are. It decides how they add up over periods, and turn into money."
            value={selection.returns ?? 'log'}
            choices={labelled(['log', 'simple'] as const)}
            onChange={(returns) => select({ returns })}
          />
        )}
        {values !== 'counts' && values !== 'levels' && (
          <SelectField
            {...fieldOf('unit')}
            help="For prices, the unit to compute returns in; for returns, the unit that they are in. Results are in this unit."
            value={unit ?? ''}
            choices={detected(unit, labelled(units))}
            onChange={(chosen) => select({ unit: chosen || undefined })}
          />
        )}
      </div>
      {looksLikeBars(columns) && (
        <Notice tone="caution" title="These columns are not separate assets">
          They look like a period’s high, low and close. Tick one price for each asset. To add assets, import
          their files together on the Data screen.
        </Notice>
      )}
    </Panel>
  );
}
