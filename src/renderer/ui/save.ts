import type { TableValues } from '../../views/table.ts';
import { chartCsv } from '../../views/charts/csv.ts';
import type { Download } from '../../workspace/downloads.ts';

const releaseDelay = 60_000;

function saveAs(fileName: string, content: Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), releaseDelay);
}

export function saveFile(title: string, extension: string, content: Blob): void {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['volscope'];
  saveAs(`${words.join('-').slice(0, 80)}.${extension}`, content);
}

export function saveCsv(title: string, data: TableValues): void {
  saveFile(title, 'csv', new Blob([chartCsv(data)], { type: 'text/csv' }));
}

export function saveDownload({ fileName, mediaType, bytes }: Download): void {
  saveAs(fileName, new Blob([bytes], { type: mediaType }));
}
