import { estimatesExport, summaryExport } from '../../views/study/exports.ts';
import { jsonDownload, tableDownload, type Download } from '../downloads.ts';
import type { Study } from './study.ts';
import type { StudyTable } from './types.ts';

export function studyJson(study: Study): object {
  const { status, error, design, replications, performance, methods, warnings, commandLine } = study.view();
  return { status, error, design, replications, performance, methods, warnings, commandLine };
}

export function exportStudy(study: Study, table: StudyTable | 'json'): Download {
  const name = `study-${study.design.model}`;
  if (table === 'json') return jsonDownload(name, studyJson(study));
  const made =
    table === 'summary' ? summaryExport(study.view()) : estimatesExport(study.design, study.outcomes());
  return tableDownload(`${name}-${table}`, made);
}
