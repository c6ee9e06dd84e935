// Tasks that view a stored table or make a new one.
import { joinTables, type NamedTable } from '../data/join.ts';
import { checkQuality } from '../data/quality.ts';
import type { Period } from '../data/read-options.ts';
import { resample } from '../data/resample.ts';
import type { Column, Table } from '../data/table.ts';
import { findModel } from '../engine/models/catalogue.ts';
import { resolveSeed, type ModelRequest } from '../engine/models/problem.ts';
import { simulatedNames, simulateModel } from '../engine/models/simulate.ts';
import { contentOf, type Content, type Remarks } from './content.ts';
import { viewTable } from './table-view.ts';

function checked({ table, notes }: { table: Table; notes: string[] }): Content {
  return contentOf(table, { notes, quality: checkQuality(table) });
}

export const tasks = {
  view: ({ table, remarks, column }: { table: Table; remarks: Remarks; column?: string }) =>
    viewTable({ table, ...remarks, guesses: {} }, column),

  join: (tables: NamedTable[]) => checked(joinTables(tables, 'dataset')),

  resample: ({ table, period }: { table: Table; period: Period }) => checked(resample(table, period)),

  simulate({ request, length }: { request: ModelRequest; length: number }): Content {
    const model = findModel(request.model);
    const { name, observes } = model;
    const series = simulatedNames(model, request.fixed).length;
    const observed = { kind: observes, ...(observes === 'returns' && { unit: 'percent' as const }) };
    const columns = simulateModel(request, length).map((column, index): Column => ({
      ...column,
      ...(index < series ? observed : { kind: 'levels' }),
    }));
    const values = Object.entries(request.fixed ?? {}).map((entry) => entry.join(' = '));
    const note = `Simulated from the model ${name} with ${values.join(', ')} and seed ${resolveSeed(request.seed)}`;
    const table: Table = { columns, mainColumn: columns[0].name, frequency: { name: 'undated' } };
    return contentOf(table, { notes: [note], quality: [] });
  },
};
