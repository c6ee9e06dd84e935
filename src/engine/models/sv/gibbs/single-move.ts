// One log-variance at a time, in the three forms of Platanioti, McCoy and Stephens (2005), section 2.3.1.
// Throughout, d is h less the mean of its normal law given its neighbours, and k the return's `surprise`.
import type { Random } from '../../../numerics/random.ts';
import { acceptReject, acceptRejectMetropolis, type Envelope } from './accept.ts';
import { CANDIDATES, countOf, type Chain, type PathMove } from './chain.ts';
import { Conditional } from './conditional.ts';

export type Form = 'jacquier-polson-rossi' | 'shephard-pitt' | 'kim-shephard-chib';

interface PeriodEnvelope extends Envelope {
  /** It lies above the target everywhere, so its candidates need no Metropolis-Hastings step. */
  readonly dominates: boolean;
  readonly candidate: number;
  readonly candidateVolatility: number;
  /** Fits the envelope to the conditional law. Call it whenever that has changed. */
  fit(): void;
}

/** Jacquier, Polson and Rossi put c g this far above the target at the mode of g. */
const LOG_HEADROOM = Math.log(1.1);

/** The variance's log-normal law becomes the inverse gamma with the same two moments, which is conjugate. */
export class InverseGammaEnvelope implements PeriodEnvelope {
  readonly dominates = false;
  candidate = NaN;
  candidateVolatility = NaN;
  private readonly law: Conditional;
  private shape = NaN;
  private scale = NaN;
  private logConstant = NaN;

  constructor(law: Conditional) {
    this.law = law;
  }

  fit(): void {
    const { variance, level, surprise } = this.law;
    const growth = Math.expm1(variance);
    this.shape = 2.5 + 1 / growth;
    this.scale = level * ((1 + 1 / growth) * Math.sqrt(1 + growth) + surprise);
    const mode = this.scale / (this.shape + 1);
    this.logConstant = this.logRatio(Math.log(mode), Math.sqrt(mode)) + LOG_HEADROOM;
  }

  propose(random: Random): number {
    const variance = this.scale / random.gamma(this.shape);
    this.candidate = Math.log(variance);
    this.candidateVolatility = Math.sqrt(variance);
    return this.logRatio(this.candidate, this.candidateVolatility) - this.logConstant;
  }

  currentExcess(): number {
    return this.logRatio(this.law.current, this.law.currentVolatility) - this.logConstant;
  }

  private logRatio(h: number, volatility: number): number {
    return this.law.logDensity(h, volatility) + this.shape * h + this.scale / (volatility * volatility);
  }
}

/** exp(-d) becomes its Taylor series: to second order (Shephard and Pitt), or its tangent (Kim, Shephard and Chib). */
export class TaylorEnvelope implements PeriodEnvelope {
  readonly dominates: boolean;
  candidate = NaN;
  candidateVolatility = NaN;
  private readonly law: Conditional;
  private centre = NaN;
  private sd = NaN;

  constructor(law: Conditional, order: 1 | 2) {
    this.law = law;
    this.dominates = order === 1;
  }

  fit(): void {
    const { mean, variance: prior, surprise } = this.law;
    const variance = this.dominates ? prior : prior / (1 + prior * surprise);
    this.centre = mean + variance * (surprise - 0.5);
    this.sd = Math.sqrt(variance);
  }

  propose(random: Random): number {
    this.candidate = this.centre + this.sd * random.normal();
    this.candidateVolatility = Math.exp(this.candidate / 2);
    return this.excess(this.candidate, this.candidateVolatility);
  }

  currentExcess(): number {
    return this.excess(this.law.current, this.law.currentVolatility);
  }

  private excess(h: number, volatility: number): number {
    const { mean, level, surprise } = this.law;
    const d = h - mean;
    return surprise * (1 - d + (this.dominates ? 0 : 0.5 * d * d) - level / (volatility * volatility));
  }
}

/** Beyond this variance an inverse gamma has too light a left tail to stand in for a log-normal. */
const MAX_VARIANCE = 0.25;
/** A return moves d by about k variance, where each envelope is off by a part of k^3 variance^2 in the log. */
const MAX_ERROR = 2;

/** False for a missing return. It does not look at the period's own value, so choosing a move by it is exact. */
const suitsEnvelopes = ({ variance, surprise: k }: Conditional): boolean =>
  variance < MAX_VARIANCE && k * k * k * variance * variance < MAX_ERROR;

export class SingleMove implements PathMove {
  private readonly law = new Conditional();
  private readonly envelope: PeriodEnvelope;

  constructor(form: Form) {
    this.envelope =
      form === 'jacquier-polson-rossi'
        ? new InverseGammaEnvelope(this.law)
        : new TaylorEnvelope(this.law, form === 'shephard-pitt' ? 2 : 1);
  }

  update(chain: Chain, returns: Float64Array, random: Random): void {
    const { law, envelope } = this;
    const { logVariance, volatility } = chain;
    const candidates = countOf(chain, CANDIDATES);
    const moves = countOf(chain, 'single periods');
    for (let t = 0; t < returns.length; t++) {
      law.focus(chain, returns, t);
      if (!suitsEnvelopes(law)) {
        logVariance[t] = law.drawExactly(random);
        volatility[t] = Math.exp(logVariance[t] / 2);
        continue;
      }
      envelope.fit();
      const accepted = envelope.dominates
        ? !Number.isNaN(acceptReject(envelope, candidates, random))
        : acceptRejectMetropolis(envelope, candidates, moves, random);
      if (!accepted) continue;
      logVariance[t] = envelope.candidate;
      volatility[t] = envelope.candidateVolatility;
    }
  }
}
