import type { Random } from '../../../numerics/random.ts';
import type { MoveCount } from '../../types.ts';

/** A density c g that lies above the target f, or nearly so. A point's excess is log(f / (c g)). */
export interface Envelope {
  /** Draws a candidate from g, holds on to it, and returns its excess. */
  propose(random: Random): number;
  currentExcess(): number;
}

/** The chance of running out does not depend on the current point, so staying there keeps the chain exact. */
const MAX_CANDIDATES = 50;

/** True with probability min(1, exp(logRatio)), and never for NaN. */
export function accepts(logRatio: number, count: MoveCount, random: Random): boolean {
  count.proposed++;
  if (!(logRatio >= 0)) {
    const uniform = random.uniform();
    // exp(x) is above 1 + x, which settles most cases without it.
    if (!(uniform < 1 + logRatio || uniform < Math.exp(logRatio))) return false;
  }
  count.accepted++;
  return true;
}

/** Leaves the envelope holding a draw from min(f, c g) and returns its excess, or NaN if it gave up. */
export function acceptReject(envelope: Envelope, candidates: MoveCount, random: Random): number {
  for (let tries = 0; tries < MAX_CANDIDATES; tries++) {
    const excess = envelope.propose(random);
    if (accepts(excess, candidates, random)) return excess;
  }
  return NaN;
}

/** Tierney's (1994) acceptance-rejection Metropolis-Hastings. Whether to move to the envelope's candidate. */
export function acceptRejectMetropolis(
  envelope: Envelope,
  candidates: MoveCount,
  moves: MoveCount,
  random: Random,
): boolean {
  const excess = acceptReject(envelope, candidates, random);
  return accepts(Math.max(excess, 0) - Math.max(envelope.currentExcess(), 0), moves, random);
}
