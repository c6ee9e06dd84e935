// Whether the parts of a run file belong together: the data with the spec, and the result with both.
import { limits } from '../../data/limits.ts';
import type { Table } from '../../data/table.ts';
import { kindOptionsOf, runKindNames, runKindOf, type SettledOptions } from '../../views/run-kinds.ts';
import { contentHash } from '../content.ts';
import type { Prepared } from '../fit.ts';
import { runFileSchema, type RunFile } from './contents.ts';
import { allOfLength, demand, kindsInFile, namesOf } from './kinds.ts';

export interface CheckedRun {
  file: RunFile;
  prepared: Prepared & SettledOptions;
}

/** The range of JavaScript's dates. */
const MAX_TIME = 8.64e15;

function checkTable({ times, columns, mainColumn }: Table): void {
  const rows = columns[0].values.length;
  const names = new Set(namesOf(columns));
  demand(rows > 0 && rows <= limits.rows, 'The data has no rows, or too many');
  demand(allOfLength(rows, [times, ...columns.map(({ values }) => values)]), 'The columns differ in length');
  demand(names.size === columns.length && names.has(mainColumn), 'The names of the columns are at odds');
  demand(
    columns.every(({ values }) => !values.includes(Infinity) && !values.includes(-Infinity)),
    'The data has an infinite value',
  );
  demand(
    times?.every((time, row) => Math.abs(time) <= MAX_TIME && (row === 0 || time >= times[row - 1])) ?? true,
    'The dates are out of order',
  );
}

/** Throws an InputError that says what is amiss. */
export function checkRun(contents: unknown): CheckedRun {
  const parsed = runFileSchema.safeParse(contents);
  const [issue] = parsed.error?.issues ?? [];
  demand(parsed.success, `At ${issue?.path.join('.') || 'the top'}: ${issue?.message.slice(0, 200)}`);
  const { spec } = parsed.data;
  // Parsing drops and reorders keys, and the rows of some tables follow their order.
  const file = { ...parsed.data, [spec.kind]: (contents as RunFile)[spec.kind] };
  const { table } = file.dataset;
  checkTable(table);
  demand(contentHash(table) === spec.data.hash, 'The data is not what the run was fitted on');
  const own = kindOptionsOf(spec);
  const hasOneResult = runKindNames.every((kind) => Boolean(file[kind]) === (kind === spec.kind));
  demand(hasOneResult && runKindOf(own) === spec.kind, `The result is not that of a ${spec.kind}`);
  const input = { table, selection: spec.selection, request: spec, ...own };
  return { file, prepared: kindsInFile[spec.kind].check(file[spec.kind], input) };
}
