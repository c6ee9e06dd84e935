// All that can be read from a workspace, as figures that later versions must read alike.
import { crc32 } from 'node:zlib';
import { scanDelimited } from '../../src/data/formats/delimited.ts';
import { listBatches } from '../../src/workspace/batches/batches.ts';
import { viewBatch } from '../../src/workspace/batches/table.ts';
import { exportSpec, exportTable, runDetail } from '../../src/workspace/runs.ts';
import { parseSpec } from '../../src/workspace/spec.ts';

/** These are put into words when they are exported, and wording may change. */
const WORDED_COLUMNS = ['verdict'];

const textOf = ({ bytes }) => new TextDecoder().decode(bytes);

/** A checksum of each column's cells. */
function digest(download) {
  const rows = [];
  scanDelimited(textOf(download), ',', (cells) => rows.push(cells));
  const header = rows.shift();
  const sums = header.map((name, column) => [name, crc32(rows.map((row) => row[column]).join('\n'))]);
  return Object.fromEntries(sums.filter(([name]) => !WORDED_COLUMNS.includes(name)));
}

export async function readRun(workspace, run) {
  const { summary, exports, liveDraws } = await runDetail(workspace, run);
  const tables = {};
  for (const { name } of exports) tables[name] = digest(await exportTable(workspace, run, name));
  return {
    summary,
    tables,
    spec: parseSpec(textOf(exportSpec(workspace, run)), run),
    live: liveDraws?.names,
  };
}

/** The store's own hash covers the dates and values, which `checkWorkspace` verifies. */
const readDataset = ({ store }, id) => ({ ...store.datasets.get(id), ...store.datasets.remarks(id) });

function readBatch(workspace, batch) {
  const { rows, status, counts } = viewBatch(workspace, batch, { sort: 'series' });
  return {
    status,
    counts,
    rows: rows.map(({ series, run, status, figures }) => ({ series, run, status, figures })),
  };
}

/** By id, as JSON would hold it. */
export async function readWhole(workspace) {
  const { database, runs, library } = workspace.store;
  const whole = {};
  const ids = (sql) => database.all(sql).map(({ id }) => id);
  for (const id of ids('SELECT id FROM datasets')) whole[id] = readDataset(workspace, id);
  for (const { run } of runs.list()) whole[run] = await readRun(workspace, run);
  for (const id of ids('SELECT id FROM runs WHERE deleted_at NOT NULL')) whole[id] = library.find(id);
  for (const summary of listBatches(workspace))
    whole[summary.batch] = summary.restorableUntil ? summary : readBatch(workspace, summary.batch);
  return JSON.parse(JSON.stringify(whole));
}

/** The spread of the first series in the first period. */
export function firstForecast({ series, outlooks }) {
  const [period] = (outlooks ?? series)[0].periods;
  return (period.cumulativeReturn ?? period).sd;
}
