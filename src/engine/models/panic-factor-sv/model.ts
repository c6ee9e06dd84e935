import { oneOf } from '../../one-of.ts';
import { factorsOption } from '../shared/factors/names.ts';
import { simulatedColumns } from '../shared/returns/simulated-columns.ts';
import type { Likelihood, Model, Options, Problem, SimulatedColumn } from '../types.ts';
import { completePanicFit } from './complete.ts';
import { simulatedLikelihood } from './evaluate.ts';
import { PanicForecaster } from './forecaster.ts';
import { checkShape } from './limits.ts';
import { panicParameterDefinitions, panicParameters, slotsOf } from './parameters.ts';
import { ParticleFilter, runFilter } from './particle-filter.ts';
import { pmmh } from './pmmh/method.ts';
import { particleCost, shapeOf } from './shape.ts';
import { simulatePanics } from './simulate.ts';

function equations({ factors, maxPanicking }: Options): string[] {
  const panics = maxPanicking !== 0;
  const factor = (name: string, mean: string, index: string): string =>
    factors === 1
      ? `${name}_t \\sim \\mathrm{N}(${mean}, e^{h_{${index},t}})`
      : `${name}_{j,t} \\sim \\mathrm{N}(${mean}, e^{h_{${index},t}})`;
  const market = factor('f', factors === 1 ? '\\lambda' : '\\lambda_j', factors === 1 ? '1' : 'j');
  const panic = factor('g', '0', factors === 1 ? '2' : `${factors}+j`);
  return [
    `y_t = B f_t${panics ? ' + D(s_t)\\,B g_t' : ''} + v_t, \\quad v_{i,t} \\sim \\mathrm{N}(0, r_i^2)`,
    panics ? `${market}, \\quad ${panic}` : market,
    'h_{k,t+1} = \\mu_k + \\phi_k\\,(h_{k,t} - \\mu_k) + \\sigma_k\\,\\eta_{k,t}',
    ...(panics
      ? [
          `D(s) \\text{ selects the assets that panic, at most } ${maxPanicking}`,
          '\\Pr(s_{t+1} = s_t) = p, \\quad \\text{other regimes equally likely}',
        ]
      : []),
  ];
}

/** Enough that a filter's noise costs importance sampling less than the many parameters do. */
const PARTICLES_PER_PERIOD = 0.5;
const MIN_PARTICLES = 100;
const NANOSECONDS_ALLOWED = 40e9;

function likelihood(problem: Problem): Likelihood {
  const { options, sample } = problem;
  return {
    sampleMoments: 0,
    at(values) {
      // In a fit that has chains, the settings are about the sampler.
      const settings = Object.keys(problem.priors).length === 0 ? problem.settings : {};
      const { value, error } = simulatedLikelihood({ ...problem, settings, fixed: values });
      return { value, ...(error !== undefined && { error }) };
    },
    near() {
      const shape = shapeOf(options, sample.names.length);
      const slots = slotsOf(options, sample.names);
      const periods = sample.values[0].length;
      const particles = Math.max(2 * Math.ceil((PARTICLES_PER_PERIOD * periods) / 2), MIN_PARTICLES);
      let filter: ParticleFilter | undefined;
      return {
        affordable: NANOSECONDS_ALLOWED / (particleCost(shape) * particles * periods),
        evaluate(values, random) {
          filter ??= new ParticleFilter(shape, particles);
          return runFilter(
            filter,
            panicParameters(shape, slots, ({ name }) => values[name]),
            sample.values,
            random,
          );
        },
      };
    },
  };
}

export const panicFactorSv: Model = {
  name: 'panic-factor-sv',
  label: 'Factor SV with panics',
  summary:
    'Several series driven by market factors, of which a few at a time may fall into a panic of their own.',
  observes: 'returns',
  series: { min: 3, max: 100 },
  minObservations: 20,
  options: [
    factorsOption(1, 10, 'The number of common factors.'),
    {
      name: 'maxPanicking',
      label: 'Most assets in a panic',
      help: 'How many assets may panic at once. Every such subset is a regime, so the work grows quickly.',
      type: 'integer',
      min: 0,
      max: 99,
      default: 2,
    },
    {
      name: 'priorSet',
      label: 'Set of priors',
      help: 'The default priors suit the unit and frequency of the data. The paper’s suit weekly returns of sectors.',
      ...oneOf({ default: 'Default', paper: 'Brown’s paper' }),
    },
  ],
  methods: [pmmh],
  parameters: panicParameterDefinitions,
  title: ({ factors, maxPanicking }) =>
    `Panic factor SV, ${factors === 1 ? '' : `${factors} factors, `}${maxPanicking === 0 ? 'no panics' : `up to ${maxPanicking} panicking`}`,
  equations,
  simulate(options, values, length, random, names) {
    checkShape(options, names.length);
    const shape = shapeOf(options, names.length);
    const parameters = panicParameters(shape, slotsOf(options, names), ({ name }) => values[name]);
    const { regimes, logVariances, ...series } = simulatePanics(shape, parameters, length, random);
    const panicking = (name: string, i: number): SimulatedColumn => ({
      name: `panic[${name}]`,
      values: Float64Array.from(regimes, (regime) => Number(shape.regimes[regime].includes(i))),
    });
    return [
      ...simulatedColumns(names, series),
      ...logVariances.map((path, k) => ({ name: `log_variance${k + 1}`, values: path })),
      ...(shape.regimes.length > 1 ? names.map(panicking) : []),
    ];
  },
  mixesDraws: true,
  forecaster: (problem, fit, random) => new PanicForecaster(problem, fit, random),
  complete: completePanicFit,
  likelihood,
};
