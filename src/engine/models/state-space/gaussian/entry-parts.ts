// The parts of a catalogue entry that follow from a Gaussian form.
import { chainSettings } from '../../../mcmc/settings.ts';
import type { FitResult } from '../../../result.ts';
import { smootherSetting } from '../../../filters/state-space/simulation-smoother.ts';
import { estimatesOf } from '../../shared/estimation/fitted.ts';
import { sameOptions } from '../../shared/estimation/likelihood.ts';
import type { DirectMethod, McmcMethod, Model, Problem } from '../../types.ts';
import { checkSearch, estimate, filterWork } from './estimate.ts';
import { filterSeries } from './filtered.ts';
import { logLikelihoodOf, type FormOf } from './form.ts';
import { gaussianOutlooks } from './outlooks.ts';
import { GibbsSampler, type GibbsState } from './sampler.ts';

interface Particulars {
  formOf: FormOf;
  /** Names the data that the likelihood is of, so that only like runs are ranked against each other. */
  likelihoodOf?(problem: Problem): string;
  findings(problem: Problem, result: FitResult): Partial<Pick<FitResult, 'tables' | 'warnings'>>;
}

type Parts = 'observes' | 'methods' | 'mixesDraws' | 'outlooks' | 'complete' | 'likelihood' | 'nests';

/** About ten seconds, in the units of `filterWork`. */
const MARGINAL_WORK = 1e10;
/** With more, importance sampling over the parameters leaves too few effective draws. */
const MAX_MARGINAL_PARAMETERS = 60;

const maximumLikelihoodMethod = (formOf: FormOf): DirectMethod => ({
  kind: 'direct',
  name: 'ml',
  label: 'Maximum likelihood',
  summary: 'The Kalman filter’s likelihood, maximised. Bands take the estimates as true.',
  settings: [],
  maximises: 'jointly',
  check: (problem) => checkSearch(formOf(problem), problem.fixed),
  estimate: (problem) => estimate(formOf(problem), problem.fixed),
});

const gibbsMethod = (formOf: FormOf): McmcMethod<GibbsState> => ({
  kind: 'mcmc',
  name: 'gibbs',
  label: 'Gibbs sampling',
  summary: 'Draws the states by a simulation smoother. Bands allow for the uncertainty of the parameters.',
  settings: [...chainSettings({ warmup: 500, draws: 1500 }), smootherSetting],
  // Making the form refuses data that it cannot be made of.
  check: (problem) => void formOf(problem),
  paths: (problem) =>
    formOf(problem)
      .readouts({})
      .map(({ quantity, subject }) => ({ quantity, subject, timing: 'smoothed' })),
  evaluate: (problem) => estimate(formOf(problem), problem.fixed),
  createSampler: (problem, random, saved) => new GibbsSampler(formOf(problem), problem, random, saved),
});

export function gaussianParts({ formOf, likelihoodOf, findings }: Particulars): Pick<Model, Parts> {
  return {
    observes: 'levels',
    methods: [maximumLikelihoodMethod(formOf), gibbsMethod(formOf)],
    mixesDraws: true,
    outlooks: (problem, fit, horizon) => gaussianOutlooks(formOf(problem), fit, horizon),
    complete(problem, result) {
      const { tables = [], warnings = [] } = findings(problem, result);
      const series = filterSeries(formOf(problem), estimatesOf(result), problem.sample.names);
      return {
        ...result,
        series: [...result.series, ...series],
        tables: [...result.tables, ...tables],
        warnings: [...result.warnings, ...warnings],
      };
    },
    likelihood(problem) {
      const form = formOf(problem);
      const free = form.definitions.length - Object.keys(problem.fixed).length;
      return {
        of: likelihoodOf?.(problem),
        sampleMoments: 0,
        at: (values) => ({ value: logLikelihoodOf(form, values) }),
        near: (centre) => ({
          evaluate: (values) => logLikelihoodOf(form, values),
          affordable:
            free > MAX_MARGINAL_PARAMETERS ? 0 : Math.floor(MARGINAL_WORK / filterWork(form, centre)),
        }),
      };
    },
    // Only by fixed values. The order of the columns is part of the model.
    nests: (larger, smaller) =>
      larger.model === smaller.model &&
      sameOptions(larger.options, smaller.options) &&
      String(larger.sample.names) === String(smaller.sample.names)
        ? { values: {} }
        : undefined,
  };
}
