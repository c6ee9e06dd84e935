// Gathers what a report needs from the store. A worker composes and writes it.
import { checkedSections, checkedTitle, mediaTypes, type ReportFormat } from '../../views/report/choices.ts';
import type { ReportOrder } from '../../views/report/compose.ts';
import type { ReportedRun } from '../../views/report/source.ts';
import { compareRuns } from '../compare/compare-runs.ts';
import { correlationMatrix, correlationPath } from '../runs/correlations.ts';
import { listModels } from '../models/models.ts';
import { runDetail } from '../runs.ts';
import { requireFinished } from '../runs/summaries.ts';
import { VERSION } from '../version.ts';
import type { Workspace } from '../workspace.ts';
import type { ReportFile, ReportPreview, ReportRequest } from './types.ts';

const MAX_FILE_NAME_LENGTH = 60;

async function reportedRun(workspace: Workspace, run: string, isAlone: boolean): Promise<ReportedRun> {
  const { runs, datasets } = workspace.store;
  const { spec, datasetId } = runs.get(run);
  const detail = await runDetail(workspace, run);
  const { columns, observations } = detail.summary;
  const method = listModels()
    .find(({ name }) => name === spec.model)
    ?.methods.find(({ name }) => name === spec.method);
  return {
    ...detail,
    spec: JSON.stringify(spec),
    dataHash: spec.data.hash,
    quality: datasets
      .remarks(datasetId)
      .quality.filter(({ column }) => column === undefined || columns.includes(column)),
    method: method ?? { label: spec.method, settings: [], usesPriors: false },
    ...(isAlone &&
      detail.hasCorrelations && {
        correlations: {
          matrix: correlationMatrix(workspace, run, observations - 1),
          path: correlationPath(workspace, run, [columns[0], columns[1]]),
        },
      }),
  };
}

/** Today's date in the user's time zone. */
function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

async function orderOf(workspace: Workspace, request: ReportRequest): Promise<ReportOrder> {
  const choices = { title: checkedTitle(request.title), sections: checkedSections(request.sections) };
  for (const run of request.runs) requireFinished(workspace.store.runs.get(run).summary, 'has a report');
  const isAlone = request.runs.length === 1;
  const comparison = isAlone
    ? undefined
    : await compareRuns(workspace, { runs: request.runs, commonPeriod: request.commonPeriod });
  const runs = await Promise.all(request.runs.map((run) => reportedRun(workspace, run, isAlone)));
  return { ...choices, runs, comparison, version: VERSION, date: today() };
}

export async function previewReport(workspace: Workspace, request: ReportRequest): Promise<ReportPreview> {
  return workspace.pool.run('reports.preview', await orderOf(workspace, request));
}

export async function writeReport(
  workspace: Workspace,
  { format, ...request }: ReportRequest & { format: ReportFormat },
): Promise<ReportFile> {
  const order = await orderOf(workspace, request);
  const { title, bytes, warnings } = await workspace.pool.run('reports.write', { ...order, format });
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['report'];
  const name = [...words.join('-')].slice(0, MAX_FILE_NAME_LENGTH).join('');
  return { fileName: `${name}.${format}`, mediaType: mediaTypes[format], bytes, warnings };
}
