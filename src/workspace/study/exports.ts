import { csvText } from '../../data/csv-line.ts';
import type { ResultTable } from '../../engine/result.ts';
import { replicationSeed } from '../../engine/study/replicate.ts';
import { csvDownload, jsonDownload, type Download } from '../downloads.ts';
import type { Study } from './study.ts';
import type { StudyTable } from './types.ts';

type Rows = Pick<ResultTable, 'columns' | 'rows'>;

// prettier-ignore
const SUMMARY_FIELDS = [
  'parameter', 'method', 'truth', 'fits', 'failed', 'doubtful', 'mean', 'bias', 'biasMcse', 'sd', 'rmse', 'rmseMcse',
  'intervals', 'coverage', 'coverageMcse', 'cpuSeconds',
] as const;

function summaryRows(study: Study): Rows {
  const { performance, methods } = study.view();
  return {
    columns: SUMMARY_FIELDS.map((field) => field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)),
    rows: performance.map((row) => {
      const figures = { ...methods.find(({ method }) => method === row.method), ...row };
      return SUMMARY_FIELDS.map((field) => figures[field] ?? null);
    }),
  };
}

function estimateRows(study: Study): Rows {
  const { methods, estimated, truth, seed } = study.design;
  const rows = study.outcomes().flatMap((outcomes, replication) =>
    outcomes.flatMap((outcome, place) => {
      const fit = [replication + 1, replicationSeed(seed, replication), methods[place].method];
      const remark = 'failure' in outcome ? outcome.failure : (outcome.doubt ?? null);
      return estimated.map((name, parameter) => {
        const own = 'estimates' in outcome ? outcome.estimates[parameter] : undefined;
        const figures = [own?.estimate, own?.sd, own?.lower, own?.upper].map((figure) => figure ?? null);
        return [...fit, name, truth[name], ...figures, remark];
      });
    }),
  );
  return {
    columns: [
      'replication',
      'seed',
      'method',
      'parameter',
      'truth',
      'estimate',
      'sd',
      'lower',
      'upper',
      'remark',
    ],
    rows,
  };
}

export function studyJson(study: Study): object {
  const { status, error, design, replications, performance, methods, warnings, commandLine } = study.view();
  return { status, error, design, replications, performance, methods, warnings, commandLine };
}

export function exportStudy(study: Study, table: StudyTable | 'json'): Download {
  const name = `study-${study.design.model}`;
  if (table === 'json') return jsonDownload(name, studyJson(study));
  const { columns, rows } = table === 'summary' ? summaryRows(study) : estimateRows(study);
  return csvDownload(`${name}-${table}`, new TextEncoder().encode(csvText([columns, ...rows])));
}
