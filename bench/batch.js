// Memory stays flat as series are added: the peak of a batch of 500 short series, beside that of 50.
import { join } from 'node:path';
import { writeBook } from '../test/support/book.js';
import { inScratchFolder, measureCommand } from './support/measure.js';
import { judged } from './support/report.js';

const ROWS = 250;
const SAMPLER = ['--chains', '2', '--warmup', '200', '--draws', '300'];
/** Ten times the series also make a larger file to import, and a longer table to print. */
const TARGET = 1.25;

/** The sizes can be reduced for a trial. */
export function run({ few = 50, many = 500, flags = [] } = {}) {
  console.log(`Default SV fits of ${ROWS} simulated days, with ${SAMPLER.join(' ')}, from start-up to exit`);
  const [small, large] = [few, many].map((series) =>
    inScratchFolder((folder) => {
      const file = writeBook(join(folder, 'book.csv'), { series, rows: ROWS });
      const { result, peakMegabytes, cpuSeconds, wallSeconds } = measureCommand([
        'batch',
        file,
        ...SAMPLER,
        ...flags,
      ]);
      if (result.counts.done !== series) throw new Error('Not every series was fitted.');
      console.log(
        `${series} series: ${peakMegabytes.toFixed(0)} MB at the peak, ${cpuSeconds.toFixed(1)} s of CPU, ` +
          `${(cpuSeconds / wallSeconds).toFixed(1)} cores in use`,
      );
      return peakMegabytes;
    }),
  );
  return judged(
    large / small <= TARGET,
    `peak memory of ${many} series over ${few}: ${(large / small).toFixed(2)}x, target ${TARGET}x at most`,
  );
}
