import { InputError } from '../input-error.ts';
import { mention } from '../mention.ts';
import { findMethod, findModel } from '../models/catalogue.ts';
import { buildProblem, problemMethod, requestOf, resolveSeed } from '../models/problem.ts';
import type { Problem } from '../models/types.ts';
import { Random } from '../numerics/random.ts';
import { checkedReplications, methodRequests, type StudyDesign, type StudyRequest } from './design.ts';
import { simulatedSample } from './replicate.ts';

const TRIAL_LENGTH = 500;

/** A model may simulate from values that it would never estimate, such as factors out of their order. */
function checkTruth(problem: Problem): void {
  const method = problemMethod(problem);
  if (method.kind === 'direct') method.estimate(problem, Random.from('trial'));
}

/** Refuses, before any work, whatever would fail in every replication. */
export function planStudy(request: StudyRequest): StudyDesign {
  const { options, length, known = [] } = request;
  const model = findModel(request.model);
  const replications = checkedReplications(request.replications);
  const seed = resolveSeed(request.seed);
  const simulation = { model: model.name, options, fixed: request.fixed, seed };
  const sample = simulatedSample(simulation, length);
  if (length < model.minObservations) {
    throw new InputError(
      `The model ${model.name} needs a ${mention('length')} of at least ${model.minObservations}.`,
    );
  }
  const trial = buildProblem(simulation, simulatedSample(simulation, Math.min(length, TRIAL_LENGTH)));
  const truth = trial.fixed;
  const stranger = known.find((name) => !Object.hasOwn(truth, name));
  if (stranger !== undefined) {
    throw new InputError(
      `${mention('known')} names "${stranger}", but the parameters are ${Object.keys(truth).join(', ')}.`,
    );
  }
  const estimated = Object.keys(truth).filter((name) => !known.includes(name));
  if (estimated.length === 0) {
    throw new InputError(
      known.length > 0
        ? `Every parameter is known, so there is nothing to estimate. Name fewer with ${mention('known')}.`
        : `The model ${model.name} has no parameters to estimate. Choose another.`,
    );
  }
  checkTruth(trial);
  const names = request.methods?.length ? [...new Set(request.methods)] : [trial.method];
  const fixed = Object.fromEntries(known.map((name) => [name, truth[name]]));
  const methods = methodRequests(
    request,
    names.map((name) => findMethod(model, name)),
  ).map((own) => {
    const { method, settings, priors } = requestOf(buildProblem({ ...own, fixed }, sample));
    return { method, settings, priors, fixed };
  });
  const title = model.title(trial.options);
  return {
    model: model.name,
    options: trial.options,
    title,
    truth,
    estimated,
    length,
    replications,
    seed,
    methods,
  };
}
