import { execFileSync } from 'node:child_process';
import {
  closeSync,
  createReadStream,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { decode, encode } from '../src/engine/wire.ts';

const MAX_RATIO = 12;
/** The longest wait for an answer during an import, as a share of the import. A blocked server has nearly 1. */
const MAX_WAIT = 0.05;
const SIZES = [500_000, 5_000_000];
const script = fileURLToPath(import.meta.url);

/** One row a minute: a time, a price, a return and a volume. */
function writePrices(path, rows) {
  const file = openSync(path, 'w');
  let text = 'Date,Close,Return,Volume\n';
  for (let row = 0; row < rows; row++) {
    const time = new Date(Date.UTC(2010, 0, 1) + row * 60_000).toISOString().slice(0, 19);
    const price = 1000 + 200 * Math.sin(row / 9000) + Math.sin(row);
    text += `${time},${price.toFixed(4)},${Math.sin(row * row).toFixed(5)},${1000 + (row % 977)}\n`;
    if (text.length > 1e6 || row === rows - 1) {
      writeSync(file, text);
      text = '';
    }
  }
  closeSync(file);
}

/** Runs in a process of its own, so that the peak memory is this one import's. */
async function measure(path) {
  const { readFile } = await import('../src/data/read-file.ts');
  const [start, memory] = [process.cpuUsage(), process.memoryUsage.rss()];
  const { table } = await readFile(readFileSync(path), path, {});
  const { user, system } = process.cpuUsage(start);
  const megabytes = (process.resourceUsage().maxRSS * 1024 - memory) / 2 ** 20;
  return { rows: table.times.length, seconds: (user + system) / 1e6, megabytes };
}

/** The server shares this process, so anything that blocks it also delays the next question. */
async function staysResponsive(path, folder) {
  const { startServer } = await import('../src/server/start.ts');
  const server = await startServer({ workspaceFile: join(folder, 'workspace.db'), pages: folder });
  const post = async (name, body) => {
    const response = await fetch(`${server.url}api/${name}`, { method: 'POST', body, duplex: 'half' });
    if (!response.ok) throw new Error(await response.text());
    return decode(new Uint8Array(await response.arrayBuffer()));
  };
  const waitsDuring = async (work) => {
    let isDone = false;
    const waits = [];
    const ask = async () => {
      while (!isDone) {
        const due = performance.now() + 20;
        await sleep(20);
        await post('datasets', encode({}));
        waits.push(performance.now() - due);
      }
    };
    await Promise.all([ask(), work().finally(() => (isDone = true))]);
    waits.sort((a, b) => a - b);
    return { median: waits[waits.length >> 1], longest: waits.at(-1) };
  };
  try {
    const idle = await waitsDuring(() => sleep(2000));
    const start = performance.now();
    const busy = await waitsDuring(async () => {
      const { upload } = await post('upload?name=prices.csv', createReadStream(path));
      await post('importUploads', encode({ files: [{ upload }] }));
    });
    const duration = performance.now() - start;
    console.log(
      `During an upload and import of ${(duration / 1000).toFixed(1)} s, the list of datasets took ` +
        `${busy.median.toFixed(1)} ms (${(busy.median / idle.median).toFixed(1)}x idle), and at worst ` +
        `${busy.longest.toFixed(0)} ms: ${((100 * busy.longest) / duration).toFixed(1)}% of the import ` +
        `(at most ${100 * MAX_WAIT}%)`,
    );
    return busy.longest <= MAX_WAIT * duration;
  } finally {
    await server.close();
  }
}

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), 'volscope-import-'));
  try {
    const [small, large] = SIZES.map((rows) => {
      const path = join(folder, 'prices.csv');
      writePrices(path, rows);
      const result = JSON.parse(execFileSync(process.execPath, [script, path], { encoding: 'utf8' }));
      console.log(
        `Import of ${result.rows} rows (${(statSync(path).size / 2 ** 20).toFixed(0)} MB): ` +
          `${result.seconds.toFixed(1)} CPU seconds, ${result.megabytes.toFixed(0)} MB of memory`,
      );
      return result;
    });
    const [time, memory] = [large.seconds / small.seconds, large.megabytes / small.megabytes];
    console.log(
      `Ten times the rows cost ${time.toFixed(1)}x the time and ${memory.toFixed(1)}x the memory ` +
        `(at most ${MAX_RATIO}x)`,
    );
    const isResponsive = await staysResponsive(join(folder, 'prices.csv'), folder);
    return isResponsive && large.rows === SIZES[1] && time <= MAX_RATIO && memory <= MAX_RATIO;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === script && process.argv[2])
  console.log(JSON.stringify(await measure(process.argv[2])));
