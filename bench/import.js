import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const LARGEST_RATIO = 12;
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
        `(at most ${LARGEST_RATIO}x)`,
    );
    return large.rows === SIZES[1] && time <= LARGEST_RATIO && memory <= LARGEST_RATIO;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === script && process.argv[2])
  console.log(JSON.stringify(await measure(process.argv[2])));
