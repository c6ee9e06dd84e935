import { withFlags } from '../engine/mention.ts';

export interface Download {
  fileName: string;
  mediaType: string;
  bytes: Uint8Array<ArrayBuffer>;
}

export function csvDownload(name: string, bytes: Download['bytes']): Download {
  return { fileName: `${name}.csv`, mediaType: 'text/csv', bytes };
}

export function jsonDownload(name: string, value: unknown): Download {
  const bytes = new TextEncoder().encode(`${withFlags(JSON.stringify(value, null, 2))}\n`);
  return { fileName: `${name}.json`, mediaType: 'application/json', bytes };
}
