import { z } from 'zod';
import { InputError } from '../input-error.ts';
import { mention } from '../mention.ts';
import { contains, describeInterval } from '../numerics/interval.ts';
import { findMethod, findModel, models } from './catalogue.ts';
import { checkSample } from './check-sample.ts';
import { calibrationOf, covariateColumnsOf, offeredOptions, resolveOptions } from './options.ts';
import { covariatesOf, ofMember, underMember, withCovariates } from './pooling.ts';
import { parsePrior, priorText, type Prior } from './priors.ts';
import { RANGE, rangeOption } from './shared/covariates/range.ts';
import type {
  Member,
  Method,
  Model,
  OptionDefinition,
  Options,
  ParameterDefinition,
  Problem,
  RangeUse,
  Sample,
} from './types.ts';
import { variantText } from './variants.ts';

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
  return covariateColumnsOf(findModel(model), options);
}

/** The model that a request names. A pool takes only the data that all its members take. */
export function modelOf({ model: name, options = {} }: Pick<ModelRequest, 'model' | 'options'>): Model {
  const model = findModel(name);
  const all = [model, ...(model.members?.(options) ?? []).map((member) => member.model)];
  if (all.length === 1) return model;
  const min = Math.max(...all.map(({ series }) => series.min));
  const max = Math.min(...all.map(({ series }) => series.max));
  if (min > max) {
    throw new InputError(
      `Among ${mention('members')}, some models take one series and some take several. Pool those of one kind.`,
    );
  }
  return {
    ...model,
    series: { min, max },
    minObservations: Math.max(...all.map((one) => one.minObservations)),
  };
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
  if (method.kind === 'direct') {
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
  const options = resolveOptions(offeredOptions(model), given, `The model ${model.name}`, (name) =>
    takenBy(
      name,
      mention('model'),
      models.filter((other) => defines(offeredOptions(other), name)),
    ),
  );
  if (!calibrationOf(options)) delete options.calibrate;
  return options;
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

/** Whether a recipe is still to choose the request's members. */
export const needsRecipe = ({ model, options }: ModelRequest): boolean =>
  findModel(model).recipe !== undefined && !options?.members;

const CALIBRATION_NOTES = {
  adaptive:
    'Forecasts are calibrated: the model’s law is widened after each breach of its 2.5% VaR, and narrowed slowly in between',
  empirical:
    'Forecasts are calibrated: they keep the model’s mean and volatility, and take their shape from its past standardised errors, with Pareto tails',
};

/**
 * Lets a model that has a recipe choose its members and calibration, and says what will be done. `known` gives the
 * periods that precede the first forecast.
 */
export function settleRequest(
  request: ModelRequest,
  known: () => Sample,
): { request: ModelRequest; notes: string[] } {
  const model = findModel(request.model);
  const notes: string[] = [];
  let { options = {} } = request;
  if (model.recipe && needsRecipe(request)) {
    const sample = known();
    if (sample.names.length > model.series.max) {
      throw new InputError(
        `The model ${model.name} takes one series, but the selection has ${sample.names.length}. Name one with ` +
          `${mention('columns')}, or for a portfolio use a ${mention('model')} of several, such as dcc.`,
      );
    }
    const { members, calibrate, explanation } = model.recipe(sample, modelOptions(model, options));
    const texts = members.map((member) => variantText(member));
    options = { ...options, members: texts, calibrate: options.calibrate ?? calibrate };
    notes.push(explanation);
  } else if (model.recipe)
    notes.push(`The members of ${model.name} were given, and not chosen from these data`);
  const calibration = calibrationOf(options);
  if (calibration) notes.push(CALIBRATION_NOTES[calibration]);
  return { request: { ...request, options }, notes };
}

/** Settles each member as a problem of its own, and writes it out in full among the pool's options. */
function settleMembers(pool: Problem, members: Member[], request: ModelRequest, purpose: Purpose): Problem {
  if (members.length === 0)
    throw new InputError(`A pool needs ${mention('members')}, such as sv+t+leverage+grid,garch+t+leverage.`);
  const used = members.flatMap(covariatesOf);
  const unused = covariateColumns(request).find((name) => !used.includes(name));
  if (unused !== undefined)
    throw new InputError(
      `None of the given ${mention('members')} uses "${unused}". Leave out one or the other.`,
    );
  const problems = members.map((member, index) => {
    const { model, options, method, settings, fixed } = member;
    const own = {
      ...{ model: model.name, options, method, settings },
      fixed: { ...fixed, ...ofMember(pool.fixed, index) },
      priors: ofMember(request.priors ?? {}, index),
    };
    return buildProblem(own, withCovariates(pool.sample, covariatesOf(member)), purpose);
  });
  const texts = problems.map((problem, index) => {
    const { fixed = {}, weight } = members[index];
    const own = Object.entries(problem.fixed).filter(([name]) => name in fixed);
    return variantText({ ...problem, fixed: Object.fromEntries(own), ...(weight !== 1 && { weight }) });
  });
  if (new Set(texts).size < texts.length)
    throw new InputError(`Two of the ${mention('members')} are the same. Name it once, with +weight=2.`);
  return {
    ...pool,
    options: { ...pool.options, members: texts },
    fixed: Object.fromEntries(problems.flatMap(({ fixed }, index) => underMember(fixed, index))),
    priors: Object.fromEntries(problems.flatMap(({ priors }, index) => underMember(priors, index))),
  };
}

/** Checks a request against the catalogue and the data, and fills in every default. */
export function buildProblem(request: ModelRequest, sample: Sample, purpose: Purpose = 'fit'): Problem {
  if (needsRecipe(request)) {
    if (purpose === 'backtest')
      throw new Error('A backtest settles its request first, from its first window.');
    return buildProblem(settleRequest(request, () => sample).request, sample);
  }
  const model = modelOf(request);
  const options = modelOptions(model, request.options);
  const method = chooseMethod(model, options, request.method);
  const settings = resolveOptions(
    methodSettings(method, purpose),
    request.settings ?? {},
    `The method ${method.name}`,
    (name) => whoTakesSetting(model, options, name),
  );
  if (model.members) sample = withCovariates(sample, covariateNames(request));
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
  return model.members ? settleMembers(problem, model.members(options), request, purpose) : problem;
}

/** The request that builds this problem again, even if defaults change. */
export function requestOf(problem: Problem): Required<ModelRequest> {
  const { model, options, method, settings, seed } = problem;
  // What a member's short form fixes is said there alone.
  const members = findModel(model).members?.(options) ?? [];
  const said = new Map(members.flatMap((member, index) => underMember(member.fixed ?? {}, index)));
  const fixed = Object.fromEntries(Object.entries(problem.fixed).filter(([name]) => !said.has(name)));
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
  const calibration = calibrationOf(options);
  return findModel(model).title(options) + (calibration ? `, ${calibration} calibration` : '');
}
