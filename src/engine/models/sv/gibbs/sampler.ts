// The Gibbs sampler of y = exp(h / 2) z and h' = mu + phi (h - mu) + sigma eta that the single-move, mixture and
// block methods share. A step draws the path given the parameters, by the method's own move, then each parameter given
// the path, and changes `chain` in place. The papers' parameter steps need conjugate priors; slice steps take any.
import { sliceStep } from '../../../mcmc/slice.ts';
import { endsWindow } from '../../../mcmc/warmup-schedule.ts';
import { constrain, logJacobian, unconstrain } from '../../../numerics/interval.ts';
import type { Random } from '../../../numerics/random.ts';
import { Coordinates } from '../../shared/joint-sampler/coordinates.ts';
import { dispersedStart } from '../../shared/joint-sampler/start.ts';
import { svParameters, type SvParameters } from '../../shared/sv-parameters.ts';
import type { SvSetup } from '../../shared/sv-setup.ts';
import type { MoveCount, Sampler } from '../../types.ts';
import { BLOCKS, CANDIDATES, type Chain, type Dynamics, type PathMove } from './chain.ts';
import { mixingLogDensity, updateMixing } from './mixing.ts';
import { pathLogDensity } from './path-density.ts';
import { startChain } from './start.ts';

type FreeParameter = Coordinates['free'][number];

export interface GibbsSetup extends SvSetup {
  dynamics: Dynamics;
  pathMove: PathMove;
  /** The knots of a move in blocks. If their count is `tunable`, warm-up may raise it, and some sweeps may use many more. */
  knots?: { count: number; tunable: boolean };
}

/** A slice's width on a parameter's unconstrained scale. One that is too wide costs only a few evaluations. */
const SLICE_WIDTH = 2;
const SETTLING_SHARE = 0.1;
const MIN_ACCEPTANCE = 0.6;
const SHORT_BLOCKS_EVERY = 10;
const SHORTENING = 8;

const rateOf = (count?: MoveCount): number => (count?.proposed ? count.accepted / count.proposed : 1);

export class GibbsSampler implements Sampler<Chain> {
  private readonly setup: GibbsSetup;
  private readonly random: Random;
  private readonly free: FreeParameter[];
  private readonly chain: Chain;
  /** With t errors, the returns over the root of tau. */
  private readonly scaled: Float64Array;

  constructor(setup: GibbsSetup, random: Random, saved?: Chain) {
    const { returns, definitions, priors, fixed, knots } = setup;
    this.setup = setup;
    this.random = random;
    const coordinates = new Coordinates(definitions, priors);
    this.free = coordinates.free;
    this.chain =
      structuredClone(saved) ??
      startChain(
        dispersedStart(coordinates, svParameters(fixed), returns, random),
        returns,
        knots?.count ?? 0,
        random,
      );
    this.scaled = new Float64Array(returns.length);
  }

  step(iteration: number, warmup: number): void {
    const { chain, random, setup } = this;
    const returns = chain.parameters.nu === Infinity ? setup.returns : this.scaleReturns();
    // The short blocks are not counted, so that acceptance rates describe the usual ones.
    const isShort = setup.knots?.tunable && setup.pathMove.sticks && iteration % SHORT_BLOCKS_EVERY === 1;
    const swept = isShort ? { ...chain, knots: SHORTENING * (chain.knots + 1), moves: {} } : chain;
    setup.pathMove.update(swept, returns, random, iteration < SETTLING_SHARE * warmup);
    const pathDensity = pathLogDensity(chain, returns, setup.dynamics);
    for (const parameter of this.free)
      this.draw(parameter, parameter.name === 'nu' ? mixingLogDensity(chain, returns) : pathDensity);
    if (iteration < warmup && endsWindow(iteration, warmup)) this.retune();
  }

  private scaleReturns(): Float64Array {
    const { chain, scaled } = this;
    const { returns } = this.setup;
    updateMixing(chain, returns, this.random);
    for (let t = 0; t < returns.length; t++) scaled[t] = returns[t] / Math.sqrt(chain.mixing[t]);
    return scaled;
  }

  private draw({ name, support, logPrior }: FreeParameter, logDensity: (at: SvParameters) => number): void {
    const { parameters } = this.chain;
    const logTarget = (x: number): number => {
      parameters[name] = constrain(support, x);
      return logPrior(parameters[name]) + logJacobian(support, x) + logDensity(parameters);
    };
    const width = name === 'mu' && support.lower === undefined ? this.levelWidth() : SLICE_WIDTH;
    const start = unconstrain(support, parameters[name]);
    parameters[name] = constrain(support, sliceStep(logTarget, start, width, this.random));
  }

  /** Several deviations of mu given the path, which grow without bound as phi nears 1 in a stationary model. */
  private levelWidth(): number {
    const { parameters, logVariance } = this.chain;
    const information = logVariance.length * ((1 - parameters.phi) / parameters.sigma) ** 2;
    return 6 / Math.sqrt(information + this.setup.dynamics.firstSd(parameters) ** -2);
  }

  private retune(): void {
    const { chain } = this;
    const acceptance = rateOf(chain.moves[BLOCKS]) * rateOf(chain.moves[CANDIDATES]);
    if (this.setup.knots?.tunable && acceptance < MIN_ACCEPTANCE)
      chain.knots = Math.min(Math.ceil(1.5 * chain.knots) + 1, chain.logVariance.length >> 1);
    chain.moves = {};
  }

  parameters(): number[] {
    return this.free.map(({ name }) => this.chain.parameters[name]);
  }

  paths(): Float64Array[] {
    return [this.chain.volatility];
  }

  moves(): Chain['moves'] {
    return this.chain.moves;
  }

  save(): Chain {
    return structuredClone(this.chain);
  }
}
