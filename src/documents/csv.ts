import { csvBytes } from '../data/csv-bytes.ts';
import { exported, type Table } from '../views/table.ts';

export const tableCsv = (table: Table): Uint8Array<ArrayBuffer> => csvBytes(exported(table));
