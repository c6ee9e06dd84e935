import { csvBytes } from '../data/csv-bytes.ts';
import { withFlags } from '../engine/mention.ts';
import { exported, type Table } from '../views/table.ts';

export interface Download {
  fileName: string;
  mediaType: string;
  bytes: Uint8Array<ArrayBuffer>;
}

export function csvDownload(name: string, bytes: Download['bytes']): Download {
  return { fileName: `${name}.csv`, mediaType: 'text/csv', bytes };
}

export const tableDownload = (name: string, table: Table): Download =>
  csvDownload(name, csvBytes(exported(table)));

export function jsonDownload(name: string, value: unknown): Download {
  const bytes = new TextEncoder().encode(`${withFlags(JSON.stringify(value, null, 2))}\n`);
  return { fileName: `${name}.json`, mediaType: 'application/json', bytes };
}
