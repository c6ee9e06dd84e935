import { errorsOption, isNormal, lawOf, lawWords } from '../../laws/catalogue.ts';
import { measuredEquations } from '../shared/covariates/measured.ts';
import { measureNames, measureOptions } from '../shared/covariates/options.ts';
import { rangeOption } from '../shared/covariates/range.ts';
import { estimatesOf } from '../shared/estimation/fitted.ts';
import { meanOption } from '../shared/returns/mean.ts';
import { returnWarnings } from '../shared/returns/warnings.ts';
import type { Model, Options, Problem } from '../types.ts';
import { grid } from './grid/method.ts';
import { exactForecaster, exactLikelihood, withExactSeries } from './grid/results.ts';
import { nests } from './nesting.ts';
import { twoFactorParameters } from './parameters.ts';
import { quickForecaster } from './quick/forecaster.ts';
import { quick } from './quick/method.ts';
import { quickSeries } from './quick/series.ts';
import { simulate } from './simulate.ts';

function title(options: Options): string {
  const measures = measureNames(options);
  return [
    'SV, two factors',
    lawWords(lawOf(options)),
    options.leverage && 'leverage',
    measures.length > 0 && `measure${measures.length > 1 ? 's' : ''} ${measures.join(' + ')}`,
    options.range && 'range',
  ]
    .filter(Boolean)
    .join(', ');
}

function equations(options: Options): string[] {
  const law = lawOf(options);
  const shock = options.leverage ? '(\\rho_i\\,z_t + \\sqrt{1 - \\rho_i^2}\\,\\eta_{i,t})' : '\\eta_{i,t}';
  return [
    `y_t = ${options.mean === 'sample' ? '\\bar{y} + ' : ''}e^{h_t/2}\\,e_t, \\quad h_t = \\mu + x_{1,t} + x_{2,t}`,
    `x_{i,t+1} = \\phi_i\\,x_{i,t} + \\sigma_i\\,${shock}, \\quad \\phi_1 \\ge \\phi_2`,
    'z_t, \\eta_{1,t}, \\eta_{2,t} \\sim \\mathrm{N}(0, 1), \\text{ independent}',
    !isNormal(law)
      ? `e_t = F^{-1}(\\Phi(z_t)) \\sim ${law.tex}, \\quad \\operatorname{var}(e_t) = 1`
      : 'e_t = z_t',
    ...measuredEquations(options),
  ];
}

const isQuick = ({ method }: Problem): boolean => method === quick.name;

export const svTwoFactor: Model = {
  name: 'sv-two-factor',
  label: 'Two-factor stochastic volatility',
  summary:
    'One series whose log-variance is the sum of a slow and a fast AR(1). The fast one gives heavy tails.',
  observes: 'returns',
  series: { min: 1, max: 1 },
  minObservations: 50,
  options: [
    errorsOption('With a skewed law, losses can be heavier than gains.'),
    {
      name: 'leverage',
      label: 'Leverage',
      help: 'Lets a fall in price raise each factor in the next period.',
      type: 'flag',
    },
    meanOption,
    ...measureOptions,
    rangeOption,
  ],
  methods: [grid, quick],
  parameters: twoFactorParameters,
  title,
  equations,
  simulate,
  forecaster: (problem, fit) =>
    isQuick(problem) ? quickForecaster(problem, estimatesOf(fit)) : exactForecaster(problem, fit),
  likelihood: exactLikelihood,
  nests,
  complete(problem, result) {
    const warned = { ...result, warnings: [...result.warnings, ...returnWarnings(problem.sample)] };
    if (isQuick(problem)) return { ...warned, series: quickSeries(problem, estimatesOf(result)) };
    return withExactSeries(problem, warned);
  },
};
