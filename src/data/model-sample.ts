// All that a model reads from a table: its series, the covariates that its options name, and the range.
import { InputError } from '../engine/input-error.ts';
import { mention } from '../engine/mention.ts';
import { findModel } from '../engine/models/catalogue.ts';
import {
  covariateColumns,
  hasRangeOption,
  rangeUse,
  settleRequest,
  type ModelRequest,
} from '../engine/models/problem.ts';
import { RANGE } from '../engine/models/shared/covariates/range.ts';
import { presentRows } from './arrays.ts';
import { barNames, findBar, namesRange, withoutBar, type BarColumns } from './bars/columns.ts';
import { MIN_RANGES, selectRange, type FoundRange, type NoRange } from './bars/select-range.ts';
import { selectRows, type Selected, type Selection } from './selection.ts';
import type { Table } from './table.ts';
import { counted, quoted } from './wording.ts';

/** Naming a high or a low turns the option `range` on, unless it was turned off. */
export function withImpliedRange<Request extends ModelRequest>(
  request: Request,
  named?: BarColumns,
): Request {
  if (!namesRange(named) || request.options?.range !== undefined || !hasRangeOption(request)) return request;
  return { ...request, options: { ...request.options, range: true } };
}

/** Of a dataset's `names`, those that `selectFor` may read beside the one `series`. */
export function columnsBeside(
  names: string[],
  series: string,
  request: ModelRequest,
  named?: BarColumns,
): string[] {
  const columns = covariateColumns(request);
  if (!rangeUse(withImpliedRange(request, named))) return columns;
  const bar = barNames({ high: named?.high, low: named?.low, ...findBar(names, series, named) });
  return [...columns, ...(bar.length > 0 ? bar : names.filter((name) => name === RANGE))];
}

function checkNamedRange(request: ModelRequest, named: BarColumns): void {
  if (!namesRange(named)) return;
  const fault = hasRangeOption(request)
    ? `${mention('range')} is turned off`
    : `The model ${findModel(request.model).name} does not use the range`;
  throw new InputError(`${fault}, so ${mention('high')} and ${mention('low')} do not apply. Leave them out.`);
}

/** A backtest's first fit must itself have enough ranges, whatever comes later. */
function inFirstFit(found: FoundRange, [start, end]: [number, number]): FoundRange | NoRange {
  const count = presentRows(found.values.subarray(start, end)).length;
  if (count >= MIN_RANGES) return found;
  return {
    cause: `the first fit has a range in ${counted(count, 'period')}, and ${MIN_RANGES} are needed`,
    remedy: `Choose a later ${mention('testFrom')}`,
  };
}

/** Lets a recipe choose from the periods that are `known`, and adds the notes on what will be done. */
export function settle(
  selected: Selected,
  given: ModelRequest,
  known = () => selected.sample,
): { selected: Selected; request: ModelRequest } {
  const { request, notes } = settleRequest(given, known);
  // A recipe may decline the range that was found for it.
  const selection = rangeUse(request) ? selected.selection : (withoutBar(selected.selection) as Selection);
  return { request, selected: { ...selected, selection, notes: [...selected.notes, ...notes] } };
}

/**
 * The selection as this request's model sees it. Where the request wants the range (see `rangeUse`), the sample's last
 * covariate is `range`, and the selection records its columns. A backtest gives the periods of its first fit.
 */
export function selectFor(
  table: Table,
  partial: Partial<Selection> = {},
  request: ModelRequest = {},
  firstFit?: (selected: Selected) => [start: number, end: number],
): Selected {
  const use = rangeUse(withImpliedRange(request, partial));
  const covariates = covariateColumns(request);
  const { rows, ...selected } = selectRows(table, partial, covariates);
  if (!use) {
    checkNamedRange(request, partial);
    return selected;
  }
  const isRequired = use === 'required' || namesRange(partial);
  let found = covariates.includes(RANGE)
    ? {
        cause: `the model also takes a column called ${quoted(RANGE)}, which is the range’s own name`,
        remedy: 'Rename that column',
      }
    : selectRange(table, { ...selected, rows }, partial, use === 'required');
  if (firstFit && 'values' in found) found = inFirstFit(found, firstFit(selected));
  if ('cause' in found) {
    if (!isRequired)
      return { ...selected, notes: [...selected.notes, `The range is not used: ${found.cause}`] };
    const option =
      hasRangeOption(request) && !namesRange(partial) ? `, or leave out ${mention('range')}` : '';
    throw new InputError(`The range cannot be used: ${found.cause}. ${found.remedy}${option}.`);
  }
  const { names = [], values = [] } = selected.sample.covariates ?? {};
  return {
    ...selected,
    selection: { ...selected.selection, ...found.columns },
    sample: {
      ...selected.sample,
      covariates: { names: [...names, RANGE], values: [...values, found.values] },
    },
    notes: [...selected.notes, ...found.notes],
  };
}
