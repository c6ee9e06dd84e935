// The measures of variance that a model takes beside its returns.
import { InputError } from '../engine/input-error.ts';
import { mention } from '../engine/mention.ts';
import type { Covariates } from '../engine/models/types.ts';
import { presentRows, take } from './arrays.ts';
import { findName } from './find-name.ts';
import type { Table } from './table.ts';
import { formatTime } from './times.ts';
import { counted, quoted } from './wording.ts';

export const placeOf = (table: Table, row: number): string =>
  table.times ? `on ${formatTime(table.times[row])}` : `at observation ${row + 1}`;

function positiveValues(table: Table, column: number, rows: Int32Array): Float64Array {
  const { name, values: all } = table.columns[column];
  const values = take(all, rows);
  const faults = rows.filter((row) => all[row] <= 0);
  if (faults.length === 0) return values;
  const others = faults.length > 1 ? `, the first of ${faults.length} that are not above zero` : '';
  throw new InputError(
    `The value in column ${quoted(name)} ${placeOf(table, faults[0])} is ${all[faults[0]]}${others}. A measure of ` +
      'variance must be positive, since the model takes its logarithm. Blank such values to treat them as missing, ' +
      `or leave them out with ${mention('from')} or ${mention('to')}. If the column is a logarithm already, use the measure itself.`,
  );
}

/** These columns in the table's `rows`, which are the sample's periods. Only those have to be valid. */
export function selectCovariates(
  table: Table,
  names: string[],
  rows: Int32Array,
): { covariates: Covariates; notes: string[] } {
  const known = table.columns.map(({ name }) => name);
  const columns = names.map((name) => findName(known, name));
  const repeated = columns.find((column, index) => columns.indexOf(column) !== index);
  if (repeated !== undefined)
    throw new InputError(`The column ${quoted(known[repeated])} is spelt in two ways. Use one.`);
  const values = columns.map((column) => positiveValues(table, column, rows));
  const notes = values.flatMap((series, index) => {
    const missing = series.length - presentRows(series).length;
    return missing > 0 ? [`${quoted(names[index])} is missing in ${counted(missing, 'period')}`] : [];
  });
  return { covariates: { names, values }, notes };
}
