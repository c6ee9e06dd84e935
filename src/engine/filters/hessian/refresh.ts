// A proposal draws its innovations afresh where the approximation is close. Where it is not, as in a very long or wild
// series, it keeps a part of the old ones (Cotter et al. 2013). Either way their standard normal law is preserved, so
// the acceptance ratio is that of the weights, posterior over approximation.
import type { Random } from '../../numerics/random.ts';

const MIN_ACCEPTANCE = 0.5;
const LEARNING_RATE = 0.1;
const MIN_SHARE = 1e-4;

/** `share` is the part of each innovation's variance that is new. */
export function refresh(innovations: Float64Array, share: number, random: Random, into: Float64Array): void {
  const [kept, fresh] = [Math.sqrt(1 - share), Math.sqrt(share)];
  for (let t = 0; t < into.length; t++) into[t] = kept * innovations[t] + fresh * random.normal();
}

/** In warm-up only: the share to use after a proposal with this log acceptance ratio. */
export function learnShare(share: number, logRatio: number): number {
  const probability = Math.exp(Math.min(logRatio, 0)) || 0;
  return Math.min(Math.max(share * Math.exp(LEARNING_RATE * (probability - MIN_ACCEPTANCE)), MIN_SHARE), 1);
}
