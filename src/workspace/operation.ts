// What a feature offers the screens is a record of operations, in its `operations.ts`.
import { z } from 'zod';
import type { Uploads } from './datasets/uploads.ts';
import type { Workspace } from './workspace.ts';

/** The server checks a request against `input` before `handle` sees it. */
export interface Operation<Input, Output> {
  input: z.ZodType<Input>;
  handle(workspace: Workspace, input: Input, uploads: Uploads): Output;
}

export function operation<Input, Output>(
  input: z.ZodType<Input>,
  handle: (workspace: Workspace, input: NoInfer<Input>, uploads: Uploads) => Output,
): Operation<Input, Output> {
  return { input, handle };
}

export const noInput = z.object({});
