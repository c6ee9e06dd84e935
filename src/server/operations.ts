// The `Api`, made of the workspace's operations. Each entry has the schema that its input must meet.
import { z } from 'zod';
import { readOptionsSchema } from '../data/read-options.ts';
import { selectionSchema } from '../data/selection.ts';
import { modelRequestSchema } from '../engine/models/problem.ts';
import type { Api, OutputOf } from '../workspace/api.ts';
import { correlationMatrix, correlationPath } from '../workspace/correlations.ts';
import * as datasets from '../workspace/datasets.ts';
import { describeSet, startSet } from '../workspace/fit-sets.ts';
import { describeFit, startFit } from '../workspace/fits.ts';
import { forecastRun } from '../workspace/forecasts.ts';
import * as library from '../workspace/library.ts';
import { listModelSets } from '../workspace/model-sets.ts';
import { describeModel, listModels } from '../workspace/models.ts';
import { putScreensFirst } from '../workspace/priority.ts';
import { exportRun, importRuns } from '../workspace/run-files.ts';
import { runChoiceSchema, runQuerySchema } from '../workspace/run-query.ts';
import * as runs from '../workspace/runs.ts';
import { extendRun } from '../workspace/runs/extend.ts';
import { backtestChoicesSchema } from '../workspace/spec.ts';
import { VERSION } from '../workspace/version.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { backupOperations } from './backup-operations.ts';
import { batchOperations } from './batch-operations.ts';
import { compareOperations } from './compare-operations.ts';
import type { Handlers } from './handlers.ts';
import { realizedOperations } from './realized-operations.ts';
import { reportOperations } from './report-operations.ts';
import { studyOperations } from './study-operations.ts';
import type { Uploads } from './uploads.ts';

const text = z.string();
const nothing = z.object({});
const ofRun = z.object({ run: text });
const ofRuns = z.object({ runs: z.array(text) });
const ofDataset = z.object({ dataset: text });
const named = { name: text.optional() };
const reading = z.object({ upload: text, options: readOptionsSchema.optional() });
const fitRequest = modelRequestSchema.extend({
  dataset: text,
  selection: selectionSchema.partial().optional(),
  backtest: backtestChoicesSchema.optional(),
});
const setRequest = fitRequest.pick({ dataset: true, selection: true, backtest: true, seed: true }).extend({
  models: z.array(
    modelRequestSchema.pick({ options: true, method: true, settings: true }).extend({ model: text }),
  ),
});
const simulation = modelRequestSchema.extend({ length: z.number() });

export function operations(workspace: Workspace, uploads: Uploads): Handlers<Api> {
  putScreensFirst();
  const { store } = workspace;
  const summary = ({ run }: { run: string }): OutputOf<'startFit'> => store.runs.get(run).summary;
  return {
    about: [
      nothing,
      () => ({ version: VERSION, workspaceFile: workspace.file, workers: workspace.pool.workers }),
    ],
    models: [nothing, listModels],
    describeModel: [
      modelRequestSchema.extend({ series: z.array(text).min(1).optional() }),
      ({ series, ...request }) => describeModel(request, series && { names: series, unit: 'percent' }),
    ],
    describeFit: [fitRequest, (request) => describeFit(workspace, request)],

    preview: [
      reading.extend({ column: text.optional() }),
      (input) => datasets.previewFile(workspace, uploads.file(input), input.column),
    ],
    discardUpload: [z.object({ upload: text }), ({ upload }) => void uploads.discard(upload)],
    importUploads: [
      z.object({ files: z.array(reading).min(1), ...named }),
      ({ files, name }) =>
        datasets.importFiles(
          workspace,
          files.map((file) => uploads.file(file)),
          name,
        ),
    ],
    loadSample: [nothing, () => datasets.loadSample(workspace)],

    datasets: [nothing, () => store.datasets.list()],
    dataset: [
      ofDataset.extend({ column: text.optional() }),
      ({ dataset, column }) => datasets.datasetDetail(workspace, dataset, column),
    ],
    renameDataset: [
      ofDataset.extend({ name: text }),
      ({ dataset, name }) => store.datasets.rename(dataset, name),
    ],
    deleteDataset: [ofDataset, ({ dataset }) => void store.datasets.delete(dataset)],
    joinDatasets: [
      z.object({ datasets: z.array(text), ...named }),
      (input) => datasets.joinDatasets(workspace, input.datasets, input.name),
    ],
    resampleDataset: [
      ofDataset.extend({ period: readOptionsSchema.shape.resample.unwrap(), ...named }),
      (input) => datasets.resampleDataset(workspace, input),
    ],
    simulateDataset: [simulation.extend(named), (input) => datasets.simulateDataset(workspace, input)],
    simulateCsv: [simulation, (input) => datasets.simulateCsv(workspace, input)],

    startFit: [fitRequest, async (request) => summary(await startFit(workspace, request))],
    modelSets: [nothing, listModelSets],
    describeSet: [setRequest, (request) => describeSet(workspace, request)],
    startSet: [setRequest, async (request) => (await startSet(workspace, request)).map(summary)],
    runs: [runChoiceSchema, (choice) => library.choosableRuns(workspace, choice)],
    activeRunCount: [nothing, () => store.runs.countListedUnderWay()],
    runList: [runQuerySchema, (query) => library.listRuns(workspace, query)],
    exportRunList: [runQuerySchema, (query) => library.exportRunList(workspace, query)],
    labelRun: [
      ofRun.extend({ ...named, note: text.optional() }),
      ({ run, ...labels }) => library.labelRun(workspace, run, labels),
    ],
    run: [ofRun, ({ run }) => runs.runDetail(workspace, run)],
    runProgress: [ofRun, ({ run }) => runs.runProgress(workspace, run)],
    cancelRun: [ofRun, ({ run }) => runs.cancelRun(workspace, run)],
    resumeRun: [ofRun, ({ run }) => summary(runs.resumeRun(workspace, run))],
    extendRun: [
      ofRun.extend({ draws: z.number().optional() }),
      async ({ run, draws }) => {
        const extension = await extendRun(workspace, run, draws);
        return { summary: summary(extension), note: extension.note };
      },
    ],
    deleteRuns: [ofRuns, (input) => library.deleteRuns(workspace, input.runs)],
    restoreRuns: [ofRuns, (input) => library.restoreRuns(workspace, input.runs)],
    purgeRuns: [ofRuns, async (input) => void (await library.purgeRuns(workspace, input.runs))],
    correlationMatrix: [
      ofRun.extend({ period: z.number() }),
      ({ run, period }) => correlationMatrix(workspace, run, period),
    ],
    correlationPath: [
      ofRun.extend({ pair: z.tuple([text, text]) }),
      ({ run, pair }) => correlationPath(workspace, run, pair),
    ],
    forecast: [
      ofRun.extend({ horizon: z.number().optional(), levels: z.array(z.number()).optional() }),
      (request) => forecastRun(workspace, request),
    ],
    exportTable: [ofRun.extend({ table: text }), ({ run, table }) => runs.exportTable(workspace, run, table)],
    exportSpec: [ofRun, ({ run }) => runs.exportSpec(workspace, run)],
    exportRun: [ofRun, ({ run }) => exportRun(workspace, run)],
    importRuns: [
      z.object({ uploads: z.array(text).min(1) }),
      (input) =>
        importRuns(
          workspace,
          input.uploads.map((upload) => uploads.file({ upload })),
        ).finally(() => input.uploads.forEach((upload) => uploads.discard(upload))),
    ],

    ...backupOperations(workspace, uploads),
    ...batchOperations(workspace, fitRequest),
    ...compareOperations(workspace),
    ...realizedOperations(workspace, uploads),
    ...reportOperations(workspace),
    ...studyOperations(workspace),
  };
}
