// Every operation that the screens call, and how it travels. Types only, so that the renderer may import it.
//
// Address.    The launch address is http://127.0.0.1:PORT/SECRET/ and nothing is served outside it. Pages therefore
//             use relative URLs only (`api/models`, `./assets/...`) and keep their own routes after the `#`.
// Operations. `POST api/NAME` with `encode(input)` as its body, answered by status 200 and `encode(output)`.
//             `encode` and `decode` are in src/engine/wire.ts.
// Uploads.    `POST api/upload?name=FILE_NAME` with the file's own bytes as its body, answered by `encode(Upload)`.
//             Pasted cells are uploaded the same way, as text. An upload lasts until it is discarded, until many
//             newer ones have come, or until the server stops.
// Errors.     Any status but 200 carries an `ApiError` as JSON.
// Progress.   Poll `runList` or `runProgress`; both are cheap. Fetch `run` again when the status changes.
// Downloads.  An operation returns a `Download`, which the page saves through a Blob URL.
import type { ReadOptions } from '../data/read-options.ts';
import type { ModelRequest } from '../engine/models/problem.ts';
import type { BackupApi } from './backups/api.ts';
import type { BatchApi } from './batches/api.ts';
import type { CompareApi } from './compare/api.ts';
import type { RealizedApi } from './realized/api.ts';
import type { ReportApi } from './reports/api.ts';
import type { RunChoice, RunQuery } from './run-query.ts';
import type { StudyApi } from './study/api.ts';
import type {
  CorrelationMatrix,
  CorrelationPath,
  DatasetDetail,
  DatasetSummary,
  Download,
  FitDescription,
  FitRequest,
  ForecastRequest,
  ImportResult,
  ModelDescription,
  ModelSet,
  ModelSummary,
  Preview,
  ResamplePeriod,
  RunDetail,
  RunForecast,
  RunImport,
  RunLabels,
  RunListing,
  RunProgress,
  RunSummary,
  SetRequest,
} from './views.ts';

export interface ApiError {
  error: string;
  /** The user's data or options are at fault, and `error` names the remedy. */
  isInputError: boolean;
}

export interface Upload {
  upload: string;
  name: string;
  bytes: number;
  /** It is for `importRuns`, and not data to preview. */
  isRun: boolean;
}

/** An uploaded file, with the guesses about it that the user overrode. */
export interface UploadReading {
  upload: string;
  options?: ReadOptions;
}

/** The parameters' values go in `fixed`. */
export interface SimulationRequest extends ModelRequest {
  length: number;
}

type Nothing = Record<string, never>;

/** Wherever `dataset` is asked for, an id means that version and a name means the newest. */
export interface Api extends BackupApi, BatchApi, CompareApi, RealizedApi, ReportApi, StudyApi {
  about(input: Nothing): { version: string; workspaceFile: string; workers: number };

  models(input: Nothing): ModelSummary[];
  /** For a form without data, such as the simulator's. `series` names the series. */
  describeModel(input: ModelRequest & { series?: string[] }): ModelDescription;
  /** For the live form. Faults come back in `error`, beside all that could still be worked out. */
  describeFit(input: FitRequest): FitDescription;

  /** `column` is the one to chart and check; the main column by default. */
  preview(input: UploadReading & { column?: string }): Preview;
  discardUpload(input: { upload: string }): undefined;
  /** Several files are joined on date. The name defaults to the files' own. */
  importUploads(input: { files: UploadReading[]; name?: string }): ImportResult;
  /** The bundled S&P 500 prices. Loading them again changes nothing. */
  loadSample(input: Nothing): ImportResult;

  /** Every version of every dataset, newest first. */
  datasets(input: Nothing): DatasetSummary[];
  dataset(input: { dataset: string; column?: string }): DatasetDetail;
  /** Renames all versions. */
  renameDataset(input: { dataset: string; name: string }): DatasetSummary;
  /** An id deletes one version, a name all of them. Runs keep the data that they were fitted on. */
  deleteDataset(input: { dataset: string }): undefined;
  joinDatasets(input: { datasets: string[]; name?: string }): ImportResult;
  resampleDataset(input: { dataset: string; period: ResamplePeriod; name?: string }): ImportResult;
  simulateDataset(input: SimulationRequest & { name?: string }): ImportResult;
  simulateCsv(input: SimulationRequest): Download;

  /** Starts a fit or a backtest, and returns as soon as the run is stored and queued. */
  startFit(input: FitRequest): RunSummary;
  modelSets(input: Nothing): ModelSet[];
  describeSet(input: SetRequest): FitDescription;
  /** Checks every model, and then stores and queues a run for each. */
  startSet(input: SetRequest): RunSummary[];
  /** For a picker: newest first, without their parameters, and after any chosen ones from elsewhere. */
  runs(input: RunChoice): RunSummary[];
  /** Without batches and their runs. */
  activeRunCount(input: Nothing): number;
  runList(input: RunQuery): RunListing;
  exportRunList(input: RunQuery): Download;
  /** An empty name or note removes it. */
  labelRun(input: { run: string } & RunLabels): RunSummary;
  run(input: { run: string }): RunDetail;
  runProgress(input: { run: string }): RunProgress;
  /** The run stops within a second or so, and keeps its draws so far. */
  cancelRun(input: { run: string }): RunSummary;
  /** Carries on with a cancelled, interrupted or failed run, from its last checkpoint. */
  resumeRun(input: { run: string }): RunSummary;
  /** Starts a new run with at least `draws` in each chain, from where this one ended if it can. `note` says which. */
  extendRun(input: { run: string; draws?: number }): { summary: RunSummary; note: string };
  /** Cancels those that are under way. They can be restored until `restorableUntil`. */
  deleteRuns(input: { runs: string[] }): RunSummary[];
  restoreRuns(input: { runs: string[] }): RunSummary[];
  /** Deletes for good. */
  purgeRuns(input: { runs: string[] }): undefined;
  /** `period` counts from 0. */
  correlationMatrix(input: { run: string; period: number }): CorrelationMatrix;
  correlationPath(input: { run: string; pair: [string, string] }): CorrelationPath;
  /** From the end of a finished fit's data. */
  forecast(input: ForecastRequest): RunForecast;
  /** `table` is one of `RunDetail.exports`. */
  exportTable(input: { run: string; table: string }): Download;
  /** The JSON file that `--spec` takes. */
  exportSpec(input: { run: string }): Download;
  /** A finished run with its data, as one file. */
  exportRun(input: { run: string }): Download;
  /** Stores the runs in these uploads, all or none, and discards the uploads. */
  importRuns(input: { uploads: string[] }): RunImport[];
}

export type Operation = keyof Api;
export type InputOf<Name extends Operation> = Parameters<Api[Name]>[0];
export type OutputOf<Name extends Operation> = ReturnType<Api[Name]>;
