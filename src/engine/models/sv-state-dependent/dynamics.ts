// Equations (20) and (21) of Omori and Watanabe, whose alpha is h - mu.
import type { Random } from '../../numerics/random.ts';
import type { SvParameters, SvSimulation } from '../shared/sv-parameters.ts';
import type { Dynamics } from '../sv/model.ts';

export const FIRST_SD = Math.sqrt(0.1);

/** 1 + 1 / (1 + exp(mu - h)), where `ratio` is exp(h - mu). */
export const shockScale = (ratio: number): number => 2 - 1 / (1 + ratio);

export const stateDependentDynamics: Dynamics = {
  isLinear: false,
  firstSd: () => FIRST_SD,
  scale: shockScale,
  scaleSlope: (ratio) => ratio / ((1 + ratio) * (1 + ratio)),
};

/** Fills a path whose first log-variance is `h`. */
export function continuePath(
  { mu, phi, sigma, rho }: SvParameters,
  h: number,
  random: Random,
  { returns, logVariance }: SvSimulation,
): void {
  for (let t = 0; t < returns.length; t++) {
    const z = random.normal();
    const eta = rho * z + Math.sqrt(1 - rho * rho) * random.normal();
    logVariance[t] = h;
    returns[t] = Math.exp(h / 2) * z;
    h = mu + phi * (h - mu) + sigma * shockScale(Math.exp(h - mu)) * eta;
  }
}
