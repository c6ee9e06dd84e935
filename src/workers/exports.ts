// Tasks that write files' contents.
import { InputError } from '../engine/input-error.ts';
import type { ModelRequest } from '../engine/models/problem.ts';
import { simulateModel } from '../engine/models/simulate.ts';
import { csvBytes, type Rows } from './csv.ts';
import { runTables, type RunData } from './run-tables.ts';

export const tasks = {
  table({ run, name }: { run: RunData; name: string }) {
    const tables = runTables(run);
    const table = tables.find((candidate) => candidate.name === name);
    if (table) return csvBytes({ columns: table.columns, rows: table.rows() });
    const reason =
      (run.result ?? run.backtest)
        ? `This run has no table "${name}"`
        : `This run is not done, so it has no table "${name}"`;
    throw new InputError(`${reason}. It has ${tables.map((other) => other.name).join(', ')}.`);
  },

  simulation({ request, length }: { request: ModelRequest; length: number }) {
    const columns = simulateModel(request, length);
    function* rows(): Rows['rows'] {
      for (let t = 0; t < length; t++) yield columns.map(({ values }) => values[t]);
    }
    return csvBytes({ columns: columns.map(({ name }) => name), rows: rows() });
  },
};
