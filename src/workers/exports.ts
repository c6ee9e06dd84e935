// Tasks that write files' contents.
import type { ModelRequest } from '../engine/models/problem.ts';
import { simulateModel } from '../engine/models/simulate.ts';
import { csvBytes, type Cell, type Rows } from './csv.ts';
import { runTables, type RunData } from './run-tables.ts';

export const tasks = {
  table({ run, name }: { run: RunData; name: string }) {
    const [table] = runTables(run).filter((candidate) => candidate.name === name);
    return csvBytes({ columns: table.columns, rows: table.rows() });
  },

  /** One block of periods. Only the first has the header. */
  correlations(block: { firstPeriod: number; values: Float32Array; dates: Cell[]; names: string[] }) {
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
