import { z } from 'zod';
import { InputError } from '../input-error.ts';
import { mention } from '../mention.ts';
import { contains, describeInterval } from '../numerics/interval.ts';
import { findMethod, findModel, models } from './catalogue.ts';
import { checkSample } from './check-sample.ts';
import { namedColumns, resolveOptions } from './options.ts';
import { parsePrior, priorText, type Prior } from './priors.ts';
import { RANGE, rangeOption } from './shared/covariates/range.ts';
import type {
  Method,
  Model,
  OptionDefinition,
  Options,
  ParameterDefinition,
  Problem,
  RangeUse,
  Sample,
} from './types.ts';

export const DEFAULT_SEED = 1;

const optionsSchema = z.record(
  z.string(),
  z.union([z.string(), z.number(), z.boolean(), z.array(z.string())]).optional(),
);

export const modelRequestSchema = z.object({
  model: z.string().optional(),
  options: optionsSchema.optional(),
  method: z.string().optional(),
  settings: optionsSchema.optional(),
  /** Such as `{ phi: 'beta(20,1.5)', 'sigma^2': 'inverse-gamma(2.5,0.025)' }`. */
  priors: z.record(z.string(), z.string()).optional(),
  fixed: z.record(z.string(), z.number()).optional(),
  seed: z.number().optional(),
});

/** What a user says about the model and the method. Whatever is left out takes its default. */
export type ModelRequest = z.infer<typeof modelRequestSchema>;

/** The dataset's columns that a request's options name as covariates. */
export function covariateColumns({ model, options = {} }: ModelRequest): string[] {
  const lists = findModel(model).options.filter((option) => option.type === 'columns' && !option.among);
  return namedColumns(options, ...lists.map(({ name }) => name));
}

export const hasRangeOption = ({ model }: ModelRequest): boolean =>
  defines(findModel(model).options, rangeOption.name);

/** Whether a request wants the covariate `range` in its sample. */
export function rangeUse(request: ModelRequest): RangeUse | undefined {
  const { model, options = {} } = request;
  if (options.range === true && hasRangeOption(request)) return 'required';
  return findModel(model).rangeUse?.(options);
}

/** The columns that a request needs in its sample's `covariates`. */
export const covariateNames = (request: ModelRequest): string[] => [
  ...covariateColumns(request),
  ...(rangeUse(request) === 'required' ? [RANGE] : []),
];

function findParameter(parameters: ParameterDefinition[], name: string): ParameterDefinition {
  const parameter = parameters.find((candidate) => candidate.name === name);
  if (parameter) return parameter;
  const known = parameters.map((candidate) => candidate.name).join(', ');
  throw new InputError(`With these options the model has no parameter "${name}". It has ${known || 'none'}.`);
}

/** Returns the fixed values in the model's order. */
export function resolveFixed(
  parameters: ParameterDefinition[],
  fixed: Record<string, number>,
): Record<string, number> {
  for (const [name, value] of Object.entries(fixed)) {
    const parameter = findParameter(parameters, name);
    if (!contains(parameter, value) && !(parameter.fixableAtLower && value === parameter.lower)) {
      throw new InputError(`${name} cannot be fixed at ${value}: it must be ${describeInterval(parameter)}.`);
    }
  }
  return Object.fromEntries(
    parameters.filter(({ name }) => name in fixed).map(({ name }) => [name, fixed[name]]),
  );
}

export function resolveSeed(seed: number = DEFAULT_SEED): number {
  if (Number.isSafeInteger(seed)) return seed;
  throw new InputError(`${mention('seed')} must be a whole number, not "${seed}".`);
}

function resolvePriors(
  parameters: ParameterDefinition[],
  method: Method,
  request: ModelRequest,
): Record<string, Prior> {
  const { priors: texts = {}, fixed = {} } = request;
  if (method.kind !== 'mcmc') {
    if (Object.keys(texts).length === 0) return {};
    throw new InputError(
      `The method ${method.name} uses no priors. Drop ${mention('prior')}, or choose a Bayesian method.`,
    );
  }
  const given = new Map<string, Prior>();
  for (const [key, text] of Object.entries(texts)) {
    const name = key.replace(/\^2$/, '');
    const parameter = findParameter(parameters, name);
    if (name in fixed) throw new InputError(`${name} is both fixed and given a prior. Drop one of the two.`);
    if (given.has(name))
      throw new InputError(`${name} and ${name}^2 each have a prior. Drop one of the two.`);
    given.set(name, parsePrior(parameter, text, key !== name));
  }
  const priors: Record<string, Prior> = {};
  for (const parameter of parameters) {
    const prior = given.get(parameter.name) ?? parameter.prior;
    if (prior && !(parameter.name in fixed)) priors[parameter.name] = prior;
  }
  return priors;
}

/** The method that these options get unless another is named. */
export function defaultMethod({ methods }: Model, options: Options): Method {
  const able = methods.filter((method) => !method.unsupported?.(options));
  return able.find((method) => method.isDefaultFor?.(options)) ?? able[0] ?? methods[0];
}

function chooseMethod(model: Model, options: Options, name: string | undefined): Method {
  const able = model.methods.filter((method) => !method.unsupported?.(options));
  const method = name === undefined ? defaultMethod(model, options) : findMethod(model, name);
  const obstacle = method.unsupported?.(options);
  if (!obstacle) return method;
  const remedy =
    able.length > 0
      ? `Use ${mention('method')} ${able.map((other) => other.name).join(' or ')}`
      : 'No method does';
  throw new InputError(`The method ${method.name} does not support ${obstacle}. ${remedy}.`);
}

const defines = (definitions: OptionDefinition[], name: string): boolean =>
  definitions.some((definition) => definition.name === name);

function takenBy(name: string, flag: string, takers: { name: string }[]): string | undefined {
  const names = takers.map((taker) => taker.name);
  if (names.length === 0) return undefined;
  const listed = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names);
  return `Drop ${mention(name)}, or use ${flag} ${listed}.`;
}

/** The model's methods that take this setting and handle these options, or else the models that have such a method. */
function whoTakesSetting(model: Model, options: Options, name: string): string | undefined {
  const takes = (method: Method): boolean => defines(method.settings, name);
  const own = model.methods.filter((method) => takes(method) && !method.unsupported?.(options));
  const others = models.filter(
    (other) => other !== model && other.observes === model.observes && other.methods.some(takes),
  );
  return takenBy(name, mention('method'), own) ?? takenBy(name, `a method of ${mention('model')}`, others);
}

/** A model's options with their defaults. */
export function modelOptions(model: Model, given: Options = {}): Options {
  return resolveOptions(model.options, given, `The model ${model.name}`, (name) =>
    takenBy(
      name,
      mention('model'),
      models.filter(({ options }) => defines(options, name)),
    ),
  );
}

export type Purpose = 'fit' | 'backtest';

/** A method's settings, with the defaults that suit the purpose. */
export function methodSettings(method: Method, purpose: Purpose): OptionDefinition[] {
  const lighter = (purpose === 'backtest' && method.kind === 'mcmc' && method.backtestSettings) || {};
  return method.settings.map((setting) =>
    setting.type === 'integer' && setting.name in lighter
      ? { ...setting, default: lighter[setting.name] }
      : setting,
  );
}

/** Checks a request against the catalogue and the data, and fills in every default. */
export function buildProblem(request: ModelRequest, sample: Sample, purpose: Purpose = 'fit'): Problem {
  const model = findModel(request.model);
  const options = modelOptions(model, request.options);
  const method = chooseMethod(model, options, request.method);
  const settings = resolveOptions(
    methodSettings(method, purpose),
    request.settings ?? {},
    `The method ${method.name}`,
    (name) => whoTakesSetting(model, options, name),
  );
  checkSample(model, sample);
  const parameters = model.parameters(options, sample);
  const problem = {
    model: model.name,
    options,
    method: method.name,
    settings,
    fixed: resolveFixed(parameters, request.fixed ?? {}),
    priors: resolvePriors(parameters, method, request),
    seed: resolveSeed(request.seed),
    sample,
  };
  method.check?.(problem);
  return problem;
}

/** The request that builds this problem again, even if defaults change. */
export function requestOf(problem: Problem): Required<ModelRequest> {
  const { model, options, method, settings, fixed, seed } = problem;
  const priors = Object.entries(problem.priors).map(([name, prior]) => [
    prior.squared ? `${name}^2` : name,
    priorText(prior),
  ]);
  return { model, options, method, settings, priors: Object.fromEntries(priors), fixed, seed };
}

/** The model's parameters, each with the prior that this problem gives it. A fixed one has none. */
export function problemParameters(problem: Problem): ParameterDefinition[] {
  return findModel(problem.model)
    .parameters(problem.options, problem.sample)
    .map((parameter) => ({ ...parameter, prior: problem.priors[parameter.name] }));
}

export function problemMethod(problem: Problem): Method {
  return findMethod(findModel(problem.model), problem.method);
}

/** The model with its options in words, such as "SV, t errors, leverage". */
export function modelTitle(model: string, options: Options): string {
  return findModel(model).title(options);
}
