// What a run file holds.
import { z } from 'zod';
import { limits } from '../../data/limits.ts';
import { flagKinds, type QualityFlag } from '../../data/quality.ts';
import { units, valueKinds } from '../../data/read-options.ts';
import { selectionSchema } from '../../data/selection.ts';
import type { Table } from '../../data/table.ts';
import { modelRequestSchema } from '../../engine/models/problem.ts';
import { kindOptionsShape, runKindNames, type RunKind } from '../../views/run-kinds.ts';
import { kindsInFile } from './kinds.ts';
import { doubles } from './result-schemas.ts';

const object = z.strictObject;
const text = z.string();

const table: z.ZodType<Table> = object({
  times: doubles.optional(),
  columns: z
    .array(object({ name: text, values: doubles, kind: z.enum(valueKinds), unit: z.enum(units).optional() }))
    .min(1)
    .max(limits.columns),
  mainColumn: text,
  frequency: object({
    name: z.enum(['intraday', 'daily', 'weekly', 'monthly', 'quarterly', 'yearly', 'irregular', 'undated']),
    periodsPerYear: z.number().positive().optional(),
  }),
});

const qualityFlag: z.ZodType<QualityFlag> = object({
  kind: z.enum(flagKinds),
  column: text.optional(),
  message: text,
  count: z.int().min(0),
  examples: z.array(text),
});

function schemasByKind(part: 'options' | 'result'): Partial<Record<RunKind, z.ZodOptional>> {
  return Object.fromEntries(
    runKindNames.flatMap((kind) => {
      const schema = kindsInFile[kind][part];
      return schema ? [[kind, schema.optional()]] : [];
    }),
  );
}

export const runFileSchema = object({
  run: text.regex(/^r[a-z0-9]{7}$/),
  name: text.optional(),
  note: text.optional(),
  createdAt: z.iso.datetime({ precision: 3 }),
  /** The version of Volscope that computed the result. */
  computedBy: text.regex(/^[\w.+-]{1,40}$/),
  seconds: z.number().min(0),
  /** How the run treated its data. */
  notes: z.array(text),
  spec: object({
    version: z.literal(1),
    kind: z.enum(runKindNames),
    data: object({ hash: text, name: text }),
    selection: selectionSchema,
    ...modelRequestSchema.required().shape,
    ...(schemasByKind('options') as typeof kindOptionsShape),
  }),
  dataset: object({ name: text, table, notes: z.array(text), quality: z.array(qualityFlag) }),
  ...(schemasByKind('result') as Record<RunKind, z.ZodOptional>),
});

export type RunFile = z.infer<typeof runFileSchema>;
