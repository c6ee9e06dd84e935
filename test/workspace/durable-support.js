// What the tests of kills, faults and backups share with the processes that they start.
import { fileURLToPath } from 'node:url';
import Sqlite from 'better-sqlite3';
import { contentOf } from '../../src/workers/content.ts';
import { APPLICATION_ID } from '../../src/workspace/store/identity.ts';
import { migrations } from '../../src/workspace/store/migrations.ts';
import { openStore } from '../../src/workspace/store/store.ts';

export const workerFile = fileURLToPath(new URL('built-worker.js', import.meta.url));

/** A table that its number and length fix. */
export const numberedContent = (number, rows) =>
  contentOf(
    {
      columns: [
        { name: 'a', kind: 'levels', values: new Float64Array(rows).map((_, row) => number + row / 7) },
      ],
      mainColumn: 'a',
      frequency: { name: 'daily', periodsPerYear: 252 },
    },
    { notes: [], quality: [] },
  );

export function withStore(file, use) {
  const store = openStore(file);
  try {
    return use(store);
  } finally {
    store.database.close();
  }
}

/** Without the product, and so without migrating. */
export function withSqlite(file, use) {
  const connection = new Sqlite(file, { fileMustExist: true });
  try {
    return use(connection);
  } finally {
    connection.close();
  }
}

/** A workspace of the first format, with runs whose rows the second migration rewrites. */
export function writeFirstFormat(file, runs) {
  withStore(`${file}-data`, ({ datasets }) => datasets.add('old', numberedContent(0, 100)));
  const connection = new Sqlite(file);
  connection.exec(`${migrations[0]}; PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = 1`);
  connection.prepare('ATTACH ? AS data').run(`${file}-data`);
  connection.exec(`
    INSERT INTO contents SELECT hash, layout FROM data.contents;
    INSERT INTO content_columns SELECT hash, position, start, content FROM data.content_columns;
    INSERT INTO datasets SELECT id, name, version, hash, created_at, deleted, remarks FROM data.datasets;
    WITH RECURSIVE numbers(n) AS (SELECT 1 UNION SELECT n + 1 FROM numbers WHERE n < ${runs})
    INSERT INTO runs (id, dataset, spec, heading, created_at, computed_by, status, outcome)
    SELECT 'r' || n, id, '{}', '{}', created_at, '0', 'done',
      json_object('parameters', json_object('mu', json_object('estimate', n))) FROM numbers, main.datasets;
    DETACH data; PRAGMA journal_mode = WAL`);
  connection.close();
}

/** The estimates of those runs, oldest first. */
export const firstFormatEstimates = ({ runs }) =>
  runs
    .list()
    .map(({ parameters }) => parameters.mu.estimate)
    .reverse();
