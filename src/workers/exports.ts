// Tasks that write files' contents.
import { csvBytes, type Rows } from '../data/csv-bytes.ts';
import type { CsvCell } from '../data/csv-line.ts';
import { tableCsv } from '../documents/csv.ts';
import { InputError } from '../engine/input-error.ts';
import type { ModelRequest } from '../engine/models/problem.ts';
import { simulateModel } from '../engine/models/simulate.ts';
import type { RunKind } from '../views/run-kinds.ts';
import { exportedTables, runViews, type RunData } from '../views/run-views.ts';

export const tasks = {
  /** `offered` names all the run's tables, where some are not made from `run`. */
  table({ kind, run, name, offered }: { kind: RunKind; run: RunData; name: string; offered?: string[] }) {
    const tables = exportedTables(kind, run);
    const table = tables.find((candidate) => candidate.name === name);
    if (table) return tableCsv(table);
    const reason = runViews[kind].tables(run) ? 'This run' : 'This run is not done, so it';
    const names = offered ?? tables.map((other) => other.name);
    throw new InputError(`${reason} has no table "${name}". It has ${names.join(', ')}.`);
  },

  /** One block of periods. Only the first has the header. */
  correlations(block: { firstPeriod: number; values: Float32Array; dates: CsvCell[]; names: string[] }) {
    const { firstPeriod, values, dates, names } = block;
    function* rows(): Rows['rows'] {
      for (let next = 0, t = firstPeriod; next < values.length; t++) {
        for (let i = 0; i < names.length; i++) {
          // Further digits of a single-precision number are noise.
          for (let j = i + 1; j < names.length; j++)
            yield [dates[t], names[i], names[j], Math.round(values[next++] * 1e7) / 1e7];
        }
      }
    }
    return csvBytes({ columns: ['date', 'a', 'b', 'mean'], rows: rows() }, firstPeriod === 0);
  },

  simulation({ request, length }: { request: ModelRequest; length: number }) {
    const columns = simulateModel(request, length);
    function* rows(): Rows['rows'] {
      for (let t = 0; t < length; t++) yield columns.map(({ values }) => values[t]);
    }
    return csvBytes({ columns: columns.map(({ name }) => name), rows: rows() });
  },
};
