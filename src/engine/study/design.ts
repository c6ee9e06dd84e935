// What a simulation study is asked to do.
import { z } from 'zod';
import { InputError } from '../input-error.ts';
import { mention } from '../mention.ts';
import { findModel } from '../models/catalogue.ts';
import { modelRequestSchema, type ModelRequest } from '../models/problem.ts';
import type { Method } from '../models/types.ts';

export const DEFAULT_REPLICATIONS = 100;
export const MAX_REPLICATIONS = 10_000;

/** `fixed` holds the true values, as in any simulation. A setting or prior goes to each method that takes it. */
export const studyRequestSchema = modelRequestSchema.omit({ method: true }).extend({
  length: z.number(),
  replications: z.number().optional(),
  methods: z.array(z.string()).optional(),
  /** The parameters whose true values the methods are told. */
  known: z.array(z.string()).optional(),
});

export type StudyRequest = z.infer<typeof studyRequestSchema>;

/** Complete and checked. It fixes every figure of a study but the CPU times. */
export interface StudyDesign {
  model: string;
  options: Required<ModelRequest>['options'];
  title: string;
  truth: Record<string, number>;
  /** The parameters that are not known, in the model's order. */
  estimated: string[];
  length: number;
  replications: number;
  seed: number;
  methods: Pick<Required<ModelRequest>, 'method' | 'settings' | 'priors' | 'fixed'>[];
}

export function checkedReplications(replications = DEFAULT_REPLICATIONS): number {
  if (Number.isInteger(replications) && replications >= 2 && replications <= MAX_REPLICATIONS)
    return replications;
  throw new InputError(
    `${mention('replications')} must be a whole number from 2 to ${MAX_REPLICATIONS}, not "${replications}".`,
  );
}

const takes = (method: Method, setting: string): boolean =>
  method.settings.some(({ name }) => name === setting);

/** Hands each method its own part of the settings and priors, and refuses any that none would use. */
export function methodRequests(request: StudyRequest, methods: Method[]): ModelRequest[] {
  const { model, options, priors = {} } = request;
  const settings = Object.entries(request.settings ?? {}).filter(([, value]) => value !== undefined);
  for (const [name] of settings) {
    if (methods.some((method) => takes(method, name))) continue;
    const able = findModel(model).methods.filter((method) => takes(method, name));
    const remedy =
      able.length > 0
        ? `, or add ${able.map((method) => method.name).join(' or ')} to ${mention('methods')}`
        : '';
    throw new InputError(`No method of this study takes ${mention(name)}. Leave it out${remedy}.`);
  }
  if (Object.keys(priors).length > 0 && !methods.some(({ kind }) => kind === 'mcmc')) {
    throw new InputError(
      `No method of this study uses priors. Drop ${mention('prior')}, or add a Bayesian method.`,
    );
  }
  return methods.map((method) => ({
    model,
    options,
    method: method.name,
    settings: Object.fromEntries(settings.filter(([name]) => takes(method, name))),
    priors: method.kind === 'mcmc' ? priors : {},
  }));
}
