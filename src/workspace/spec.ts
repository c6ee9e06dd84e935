import { z } from 'zod';
import { barNames } from '../data/bars/columns.ts';
import { selectionSchema, type Selection } from '../data/selection.ts';
import { InputError } from '../engine/input-error.ts';
import {
  covariateColumns,
  covariateNames,
  modelRequestSchema,
  type ModelRequest,
} from '../engine/models/problem.ts';
import { kindOptionsShape, runKindNames, type RunKind, type SettledOptions } from '../views/run-kinds.ts';

export const SPEC_VERSION = 1;

/** All that fixes a run's result, with every default written out. */
export interface RunSpec extends Required<ModelRequest>, SettledOptions {
  version: typeof SPEC_VERSION;
  kind: RunKind;
  /** The hash identifies the data; the name is what it was called then. */
  data: { hash: string; name: string };
  selection: Selection;
}

/** A spec as a user may write it. A misspelt key is refused, since ignoring it would fit another model. */
export const specFileSchema = z
  .strictObject({
    version: z.literal(SPEC_VERSION),
    kind: z.enum(runKindNames),
    data: z.strictObject({ hash: z.string().optional(), name: z.string().optional() }),
    selection: selectionSchema.partial(),
    ...modelRequestSchema.shape,
    ...kindOptionsShape,
  })
  .partial();

export type SpecFile = z.infer<typeof specFileSchema>;

/** `what` names the value in the message. */
export function validated<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join('.')}: ${message}` : message,
  );
  throw new InputError(`${what} is not valid. ${faults.slice(0, 5).join('; ')}.`);
}

export function parseSpec(text: string, fileName: string): SpecFile {
  let value: { version?: unknown } | null;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new InputError(`The spec ${fileName} is not JSON: ${(error as Error).message}.`);
  }
  if (typeof value?.version === 'number' && value.version > SPEC_VERSION) {
    throw new InputError(
      `The spec ${fileName} has version ${value.version}, and this Volscope reads up to ${SPEC_VERSION}. Update Volscope.`,
    );
  }
  return validated(specFileSchema, value, `The spec ${fileName}`);
}

/** Every column that a run reads. */
export function columnsOf(spec: RunSpec): string[] {
  const bar = barNames(spec.selection);
  // Without a high and a low, a range is a column of its own.
  return [...spec.selection.columns, ...bar, ...(bar.length > 0 ? covariateColumns : covariateNames)(spec)];
}

export function modelRequestOf({
  model,
  options,
  method,
  settings,
  priors,
  fixed,
  seed,
}: RunSpec): Required<ModelRequest> {
  return { model, options, method, settings, priors, fixed, seed };
}

export const fitRequestSchema = modelRequestSchema.extend({
  dataset: z.string(),
  selection: selectionSchema.partial().optional(),
  ...kindOptionsShape,
});
