// Every operation that the screens call, and how it travels. The renderer imports only the types.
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
import { backupOperations } from './backups/operations.ts';
import { batchOperations } from './batches/operations.ts';
import { compareOperations } from './compare/operations.ts';
import { datasetOperations } from './datasets/operations.ts';
import { modelOperations } from './models/operations.ts';
import { noInput, operation } from './operation.ts';
import { realizedOperations } from './realized/operations.ts';
import { reportOperations } from './reports/operations.ts';
import { runOperations } from './runs/operations.ts';
import { studyOperations } from './study/operations.ts';
import { VERSION } from './version.ts';

export interface ApiError {
  error: string;
  /** The user's data or options are at fault, and `error` names the remedy. */
  isInputError: boolean;
  /** The keys of the options that `error` names. */
  options?: string[];
}

export const operations = {
  about: operation(noInput, ({ file, pool }) => ({
    version: VERSION,
    workspaceFile: file,
    workers: pool.workers,
  })),
  ...backupOperations,
  ...batchOperations,
  ...compareOperations,
  ...datasetOperations,
  ...modelOperations,
  ...realizedOperations,
  ...reportOperations,
  ...runOperations,
  ...studyOperations,
};

type Api = typeof operations;
export type OperationName = keyof Api;
export type InputOf<Name extends OperationName> = Parameters<Api[Name]['handle']>[1];
export type OutputOf<Name extends OperationName> = Awaited<ReturnType<Api[Name]['handle']>>;
