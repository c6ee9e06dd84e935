// Tasks that measure intraday prices, or simulate them.
import { checkQuality } from '../data/quality.ts';
import { readFile } from '../data/read-file.ts';
import type { Realized, RealizedOptions } from '../data/realized/options.ts';
import { realize } from '../data/realized/realize.ts';
import { simulatedPrices, type IntradayRequest } from '../data/realized/simulated.ts';
import type { Table } from '../data/table.ts';
import { formatTime, hasClock } from '../data/times.ts';
import { contentOf, type Content } from './content.ts';
import { csvBytes, type Rows } from '../data/csv-bytes.ts';
import { bytesOf, type SourceFile } from './files.ts';

type Measuring = { source: SourceFile | Table; options: RealizedOptions };

async function measure({ source, options }: Measuring): Promise<Realized & { readingNotes: string[] }> {
  if ('columns' in source) return { ...realize(source, options), readingNotes: [] };
  const { table, notes, quality } = await readFile(bytesOf(source), source.name, source.options);
  const realized = realize(table, options);
  // The other checks are for daily prices: among trades, unchanged prices and repeated times are normal.
  const unreadable = quality
    .filter(({ kind }) => kind === 'unreadable')
    .map((flag) => `${flag.column}: ${flag.message}`);
  return {
    ...realized,
    warnings: [...unreadable, ...realized.warnings],
    readingNotes: notes.filter((note) => !note.startsWith('Frequency')),
  };
}

function tableCsv({ times = new Float64Array(), columns }: Table): Uint8Array<ArrayBuffer> {
  const withClock = hasClock(times);
  function* rows(): Rows['rows'] {
    for (let row = 0; row < times.length; row++)
      yield [formatTime(times[row], withClock), ...columns.map(({ values }) => values[row])];
  }
  return csvBytes({ columns: ['date', ...columns.map(({ name }) => name)], rows: rows() });
}

export const tasks = {
  measure,

  content: ({ table, notes, warnings }: Realized): Content =>
    contentOf(table, { notes: [...notes, ...warnings], quality: checkQuality(table) }),

  csv: tableCsv,

  simulate(request: IntradayRequest): Content {
    const { table, notes } = simulatedPrices(request);
    return contentOf(table, { notes, quality: [] });
  },

  simulateCsv: (request: IntradayRequest) => tableCsv(simulatedPrices(request).table),
};
