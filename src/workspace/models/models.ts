// The catalogue, as plain data.
import { isInputError } from '../../engine/input-error.ts';
import { models } from '../../engine/models/catalogue.ts';
import {
  defaultMethod,
  methodSettings,
  modelOf,
  modelOptions,
  modelTitle,
  rangeUse,
  type ModelRequest,
} from '../../engine/models/problem.ts';
import { offeredOptions } from '../../engine/models/options.ts';
import { simulatedNames } from '../../engine/models/simulate.ts';
import type { Method, Model, Options, ParameterDefinition, Sample } from '../../engine/models/types.ts';
import type { MemberDescription, ModelDescription, ModelSummary } from './types.ts';

function summaryOf(model: Model): ModelSummary {
  const { name, label, summary, observes, baseline, refitEvery, series, minObservations, methods } = model;
  return {
    name,
    label,
    summary,
    observes,
    baseline,
    findsRange: rangeUse({ model: name }) && true,
    members: model.members && (model.recipe ? 'chosen' : 'named'),
    refitEvery,
    series,
    minObservations,
    options: offeredOptions(model),
    methods: methods.map((method) => ({
      name: method.name,
      label: method.label,
      summary: method.summary,
      usesPriors: method.kind === 'mcmc',
      maximisesLikelihood: method.kind === 'direct' && method.maximises !== undefined,
      settings: method.settings,
      backtestSettings: methodSettings(method, 'backtest'),
    })),
  };
}

export const listModels = (): ModelSummary[] => models.map(summaryOf);

/** Options such as the number of factors may call for more series than the model's fewest. */
function parametersWithoutData(model: Model, options: Options): ParameterDefinition[] {
  for (const names = simulatedNames(model); ; names.push(`y${names.length + 1}`)) {
    try {
      return model.parameters(options, { names, unit: 'percent' });
    } catch (error) {
      if (!isInputError(error) || names.length >= model.series.max) throw error;
    }
  }
}

function obstacles(methods: Method[], options: Options): Record<string, string> {
  return Object.fromEntries(
    methods.flatMap((method) => {
      const obstacle = method.unsupported?.(options);
      return obstacle ? [[method.name, obstacle]] : [];
    }),
  );
}

/** Parameters and default priors may depend on the data; without any, they are those for the fewest series, in percent. */
export function describeModel(request: ModelRequest, sample?: Omit<Sample, 'values'>): ModelDescription {
  const model = modelOf(request);
  const options = modelOptions(model, request.options);
  return {
    title: modelTitle(model.name, options),
    equations: model.equations(options),
    defaultMethod: defaultMethod(model, options).name,
    unsupported: obstacles(model.methods, options),
    parameters: sample ? model.parameters(options, sample) : parametersWithoutData(model, options),
  };
}

/** A model that is no pool has none. */
export function describeMembers(request: ModelRequest): MemberDescription[] {
  const pool = modelOf(request);
  const members = pool.members?.(modelOptions(pool, request.options)) ?? [];
  return members.map(({ model, options, method: named, settings = {}, fixed = {}, share }) => {
    const method = model.methods.find(({ name }) => name === named) ?? defaultMethod(model, options);
    const chosen = method.settings
      .filter(({ name }) => settings[name] !== undefined)
      .map(({ name, label }) => `${label.toLowerCase()} ${settings[name]}`);
    return { title: model.title(options), method: [method.label, ...chosen].join(', '), fixed, share };
  });
}
