// One method's fit to one simulated sample.
import { fitParameters } from '../fitting/fit.ts';
import { findModel } from '../models/catalogue.ts';
import { buildProblem, covariateNames, problemMethod, type ModelRequest } from '../models/problem.ts';
import { simulatedNames, simulateModel } from '../models/simulate.ts';
import type { Problem, Sample, SimulatedColumn } from '../models/types.ts';
import { Random } from '../numerics/random.ts';
import type { ParameterSummary } from '../result.ts';
import type { StudyDesign } from './design.ts';

export type Estimate = Pick<ParameterSummary, 'estimate' | 'sd' | 'lower' | 'upper'>;

/** `estimates` follow the design's `estimated`. `doubt` is the fit's verdict, where that is bad. */
export type Outcome = { estimates: Estimate[]; doubt?: string } | { failure: string };

const unzipped = (columns: SimulatedColumn[]): Pick<Sample, 'names' | 'values'> => ({
  names: columns.map(({ name }) => name),
  values: columns.map(({ values }) => values),
});

export function simulatedSample(request: ModelRequest, length: number): Sample {
  const model = findModel(request.model);
  const columns = simulateModel(request, length);
  const observed = columns.slice(0, simulatedNames(model, request.fixed).length);
  const beside = columns.filter(({ name }) => covariateNames(request).includes(name));
  return {
    ...unzipped(observed),
    ...(beside.length > 0 && { covariates: unzipped(beside) }),
    ...(model.observes === 'returns' && { unit: 'percent' }),
  };
}

/** Hashed, so that studies with neighbouring seeds share no samples. `simulate` and `fit` take it as their seed. */
export function replicationSeed(seed: number, replication: number): number {
  const random = Random.from(seed, 'study', replication);
  return (random.word() >>> 16) * 2 ** 32 + (random.word() >>> 0);
}

function negated({ estimate, sd, lower, upper }: Estimate): Estimate {
  return {
    estimate: -estimate,
    sd,
    ...(lower !== undefined && upper !== undefined && { lower: -upper, upper: -lower }),
  };
}

/** Where signs and order are arbitrary, as for factors, gives the estimates those of the true values. */
export function labelledLike(truth: number[], estimates: Estimate[], problem: Problem): Estimate[] {
  const method = problemMethod(problem);
  if (method.kind !== 'mcmc' || !method.alignChains) return estimates;
  const [ofTruth, ofFit] = method.alignChains(problem, [truth, estimates.map(({ estimate }) => estimate)]);
  return truth.map((_, parameter) => {
    const place = ofTruth.parameters.indexOf(parameter);
    const own = estimates[ofFit.parameters[place]];
    return ofTruth.signs[place] === ofFit.signs[place] ? own : negated(own);
  });
}

/** Every method sees the same sample in a replication, so that their differences are not the samples'. */
export function replicate(design: StudyDesign, replication: number, method: number): Outcome {
  const { model, options, truth, estimated, length } = design;
  const seed = replicationSeed(design.seed, replication);
  try {
    const sample = simulatedSample({ model, options, fixed: truth, seed }, length);
    const problem = buildProblem({ model, options, seed, ...design.methods[method] }, sample);
    const { parameters, verdict } = fitParameters(problem);
    const estimates = estimated.map((name): Estimate => {
      const { estimate = NaN, sd, lower, upper } = parameters.find((own) => own.name === name) ?? {};
      if (!Number.isFinite(estimate)) throw new Error(`It gave no estimate of ${name}.`);
      return { estimate, sd, lower, upper };
    });
    return {
      estimates: labelledLike(
        estimated.map((name) => truth[name]),
        estimates,
        problem,
      ),
      ...(verdict.level === 'bad' && { doubt: verdict.headline }),
    };
  } catch (error) {
    return { failure: error instanceof Error ? error.message : String(error) };
  }
}
