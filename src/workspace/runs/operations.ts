import { z } from 'zod';
import { modelRequestSchema } from '../../engine/models/problem.ts';
import { ofUploads } from '../datasets/uploads.ts';
import { describeFit, startFit } from '../fits.ts';
import { forecastRun } from '../forecasts.ts';
import * as library from '../library.ts';
import { noInput, operation } from '../operation.ts';
import { exportRun, importRuns } from '../run-files.ts';
import * as runs from '../runs.ts';
import { fitRequestSchema } from '../spec.ts';
import type { Workspace } from '../workspace.ts';
import { correlationMatrix, correlationPath } from './correlations.ts';
import { offeredCures } from './cures.ts';
import { extendRun } from './extend.ts';
import { runChoiceSchema, runQuerySchema } from './query.ts';
import { describeSet, startSet } from './sets.ts';
import type { RunSummary } from './types.ts';

const text = z.string();
const ofRun = z.object({ run: text });
const ofRuns = z.object({ runs: z.array(text) });
const variant = modelRequestSchema
  .pick({ options: true, method: true, settings: true })
  .extend({ model: text });
const setRequest = fitRequestSchema
  .omit({ model: true, options: true, method: true, settings: true, priors: true, fixed: true })
  .extend({ models: z.array(variant) });

const summary = ({ store }: Workspace, { run }: { run: string }): RunSummary => store.runs.get(run).summary;

export const runOperations = {
  /** For the live form. Faults come back in `error`, beside all that could still be worked out. */
  describeFit: operation(fitRequestSchema, describeFit),
  /** Starts a run of any kind, and returns as soon as it is stored and queued. */
  startFit: operation(fitRequestSchema, async (workspace, request) =>
    summary(workspace, await startFit(workspace, request)),
  ),
  describeSet: operation(setRequest, describeSet),
  startSet: operation(setRequest, async (workspace, request) =>
    (await startSet(workspace, request)).started.map((run) => summary(workspace, run)),
  ),

  runs: operation(runChoiceSchema, library.choosableRuns),
  activeRunCount: operation(noInput, ({ store }) => store.runs.countListedUnderWay()),
  runList: operation(runQuerySchema, library.listRuns),
  exportRunList: operation(runQuerySchema, library.exportRunList),
  /** An empty name or note removes it. */
  labelRun: operation(
    ofRun.extend({ name: text.optional(), note: text.optional() }),
    (workspace, { run, ...labels }) => library.labelRun(workspace, run, labels),
  ),
  deleteRuns: operation(ofRuns, (workspace, input) => library.deleteRuns(workspace, input.runs)),
  restoreRuns: operation(ofRuns, (workspace, input) => library.restoreRuns(workspace, input.runs)),
  purgeRuns: operation(ofRuns, (workspace, input) => library.purgeRuns(workspace, input.runs)),

  run: operation(ofRun, (workspace, { run }) => runs.runDetail(workspace, run)),
  cures: operation(ofRun, (workspace, { run }) => offeredCures(workspace, run)),
  runProgress: operation(ofRun, (workspace, { run }) => runs.runProgress(workspace, run)),
  cancelRun: operation(ofRun, (workspace, { run }) => runs.cancelRun(workspace, run)),
  resumeRun: operation(ofRun, (workspace, { run }) => summary(workspace, runs.resumeRun(workspace, run))),
  extendRun: operation(ofRun.extend({ draws: z.number().optional() }), async (workspace, { run, draws }) => {
    const extension = await extendRun(workspace, run, draws);
    return { summary: summary(workspace, extension), note: extension.note };
  }),
  correlationMatrix: operation(ofRun.extend({ period: z.number() }), (workspace, { run, period }) =>
    correlationMatrix(workspace, run, period),
  ),
  correlationPath: operation(ofRun.extend({ pair: z.tuple([text, text]) }), (workspace, { run, pair }) =>
    correlationPath(workspace, run, pair),
  ),
  forecast: operation(
    ofRun.extend({
      horizon: z.number().optional(),
      levels: z.array(z.number()).optional(),
      side: z.string().optional(),
    }),
    forecastRun,
  ),

  /** `table` is one of `RunDetail.exports`. */
  exportTable: operation(ofRun.extend({ table: text }), (workspace, { run, table }) =>
    runs.exportTable(workspace, run, table),
  ),
  exportSpec: operation(ofRun, (workspace, { run }) => runs.exportSpec(workspace, run)),
  exportRun: operation(ofRun, (workspace, { run }) => exportRun(workspace, run)),
  importRuns: operation(ofUploads, (workspace, input, uploads) =>
    uploads.consume(input.uploads, (files) => importRuns(workspace, files)),
  ),
};
