import { copyFileSync, readdirSync, readFileSync, writeFileSync, mkdirSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { contentHash, contentOf } from '../../src/workers/content.ts';
import { openStore } from '../../src/workspace/store/store.ts';
import { scratchFolder } from '../support/cli.js';

const path = scratchFolder();

const tableOf = (...values) => ({
  times: Float64Array.from(values, (_, day) => day * 86_400_000),
  columns: ['a', 'b'].map((name) => ({ name, kind: 'prices', values: Float64Array.from(values) })),
  mainColumn: 'a',
  frequency: { name: 'daily', periodsPerYear: 252 },
});
const content = (...values) => contentOf(tableOf(...values), { notes: [], quality: [] });

function sqlite(file, sql) {
  const connection = new Sqlite(file);
  connection.exec(sql);
  return connection;
}

describe('a file that is not a workspace of this version', () => {
  const newer = (file) => {
    openStore(file).database.close();
    return sqlite(file, 'PRAGMA user_version = 999');
  };
  const cases = {
    text: [(file) => writeFileSync(file, 'Date,Close\n'), /not a Volscope workspace/],
    foreign: [
      (file) => sqlite(file, 'PRAGMA journal_mode = WAL; CREATE TABLE t (x)').close(),
      /not a Volscope workspace/,
    ],
    newer: [(file) => newer(file).close(), /newer version.*format 999/],
  };

  it.each(Object.keys(cases))('is refused untouched: %s', (name) => {
    const [make, message] = cases[name];
    mkdirSync(path(name));
    const file = path(name, 'file');
    make(file);
    const before = readFileSync(file);
    expect(() => openStore(file)).toThrow(message);
    expect(readFileSync(file).equals(before)).toBe(true);
    expect(readdirSync(path(name))).toEqual(['file']);
  });

  it('is refused untouched when a crash left the newer format in its log only', () => {
    const connection = newer(path('live'));
    const files = ['', '-wal'].map((suffix) => {
      copyFileSync(path(`live${suffix}`), path(`crashed${suffix}`));
      return path(`crashed${suffix}`);
    });
    connection.close();
    const before = files.map((file) => readFileSync(file, 'hex'));
    expect(() => openStore(files[0])).toThrow(/newer version/);
    expect(files.map((file) => readFileSync(file, 'hex'))).toEqual(before);
  });
});

describe('datasets', () => {
  it('are made in a file with a write-ahead log and foreign keys', () => {
    const { database } = openStore(path('new', 'folder', 'workspace'));
    expect(database.all('PRAGMA journal_mode')).toEqual([{ journal_mode: 'wal' }]);
    expect(() => database.run(`INSERT INTO content_columns VALUES ('none', 0, 0, x'00')`)).toThrow(
      /FOREIGN KEY/,
    );
    database.close();
  });

  it('gain a version for new data only, and share equal content', () => {
    const { database, datasets, contents } = openStore(path('versions'));
    const name = `x'; DROP TABLE datasets; --`;
    const results = [content(1, NaN, 3), content(1, NaN, 3), content(1, NaN, 3, 4)].map((item) =>
      datasets.add(name, item),
    );
    expect(results.map(({ outcome, dataset }) => [outcome, dataset.version])).toEqual([
      ['created', 1],
      ['unchanged', 1],
      ['new-version', 2],
    ]);
    expect(datasets.get(name)).toMatchObject({ version: 2, latest: true, rows: 4, lastDate: '1970-01-04' });
    const first = datasets.get(`${name}@1`);
    expect(first.latest).toBe(false);
    expect(contents.table(first.hash)).toEqual(tableOf(1, NaN, 3));
    expect(contents.table(first.hash, ['b']).columns.map((column) => column.name)).toEqual(['b']);

    datasets.add('copy', content(1, NaN, 3));
    expect(database.all('SELECT hash FROM contents')).toHaveLength(2);
    expect(() => datasets.rename(name, 'copy')).toThrow(/already a dataset/);
    expect(() => datasets.rename(name, ' ')).toThrow(/one line/);
    datasets.rename(first.id, 'renamed');
    expect(datasets.delete('renamed')).toHaveLength(2);
    expect(database.all('SELECT DISTINCT hash FROM content_columns')).toEqual([{ hash: first.hash }]);
    expect(() => datasets.get('renamed')).toThrow(/no dataset "renamed".*"copy"/);
    database.close();
  });

  it('leave nothing behind when the disk fills', () => {
    const { database, datasets } = openStore(path('full'));
    database.all('PRAGMA max_page_count = 25');
    expect(() => datasets.add('large', content(...Array(20_000).keys()))).toThrow(/disk is full/);
    expect(database.all('SELECT hash FROM contents')).toEqual([]);
    expect(datasets.add('small', content(1, 2)).outcome).toBe('created');
    database.close();
  });

  it('have a hash that changes with anything a run depends on', () => {
    const table = tableOf(1, 2);
    const others = [
      tableOf(1, NaN),
      { ...table, times: undefined },
      { ...table, times: table.times.map((time) => time + 1) },
      { ...table, mainColumn: 'b' },
      { ...table, frequency: { name: 'daily', periodsPerYear: 365 } },
      { ...table, columns: table.columns.map((column) => ({ ...column, kind: 'levels' })) },
    ];
    expect(new Set([table, ...others].map(contentHash)).size).toBe(others.length + 1);
  });
});

it('stores a large table whole, even if its staged pieces are dropped halfway', async () => {
  const values = Float64Array.from({ length: 600_001 }, (_, row) => row / 7);
  const large = contentOf(
    { ...tableOf(1), times: undefined, columns: [{ name: 'a', kind: 'levels', values }] },
    {},
  );
  const { database, contents, datasets } = openStore(path('staged.sqlite'));
  const staging = contents.stage(large.hash, large.table);
  expect(database.all('SELECT start FROM content_columns')).toEqual([{ start: 0 }]);
  expect(datasets.list()).toEqual([]);
  datasets.dropUnused();
  await staging;
  datasets.add('large', large);
  expect(contentHash(contents.table(large.hash))).toBe(large.hash);
  database.close();
});
