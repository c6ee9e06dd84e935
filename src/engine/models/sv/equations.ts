import { lawOf } from '../../laws/catalogue.ts';
import { measuredEquations } from '../shared/covariates/measured.ts';
import type { Options } from '../types.ts';
import { regressorNames } from '../shared/covariates/options.ts';
import { isScored } from './abilities.ts';

const LEVELS: Record<string, string> = {
  sample: '\\bar{y} + ',
  constant: 'm + ',
  ar1: 'm + \\psi\\,(y_{t-1} - m) + ',
};

const REGRESSORS = [
  'w_{j,t} = \\log x_{j,t} - \\overline{\\log x_j}',
  'h_1 \\sim \\mathrm{N}\\left(\\mu, \\tfrac{\\sigma^2}{1 - \\phi^2} + \\tfrac{4d}{(1 - \\phi)^2 + d}\\right), \\quad d = \\operatorname{var}\\textstyle\\sum_j \\beta_j\\,w_{j,t}',
];

export function equations(options: Options): string[] {
  const { leverage, mean, range } = options;
  const { mixingTex, tex } = lawOf(options);
  const scored = isScored(lawOf(options));
  const normalError = `${mixingTex ? '\\sqrt{\\tau_t}\\,' : ''}z_t`;
  const drift = regressorNames(options).length > 0 ? '\\textstyle\\sum_j \\beta_j\\,w_{j,t} + ' : '';
  return [
    `y_t = ${LEVELS[String(mean)] ?? ''}e^{h_t/2}\\,${scored ? 'e_t' : normalError}`,
    `h_{t+1} = \\mu + \\phi\\,(h_t - \\mu) + ${drift}\\sigma\\,\\eta_t`,
    ...(drift ? REGRESSORS : []),
    ...measuredEquations(options),
    ...(range && !scored ? [`e_t = ${normalError}`] : []),
    `z_t, \\eta_t \\sim \\mathrm{N}(0, 1), \\quad \\operatorname{corr}(z_t, \\eta_t) = ${leverage ? '\\rho' : '0'}`,
    ...(mixingTex ? [`\\tau_t \\sim ${mixingTex}`] : []),
    ...(scored ? [`e_t = F^{-1}(\\Phi(z_t)) \\sim ${tex}, \\quad \\operatorname{var}(e_t) = 1`] : []),
  ];
}
