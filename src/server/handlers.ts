import type { z } from 'zod';

export type Handler<Input, Output> = [
  schema: z.ZodType<Input>,
  handle: (input: Input) => Output | Promise<Output>,
];

/** For each operation of an interface, the schema that its input must meet and the function that answers it. */
export type Handlers<Operations> = {
  [Name in keyof Operations]: Operations[Name] extends (input: infer Input) => infer Output
    ? Handler<Input, Output>
    : never;
};
