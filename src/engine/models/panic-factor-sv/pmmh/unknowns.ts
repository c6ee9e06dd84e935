import { AdaptiveProposal, type ProposalState } from '../../../mcmc/adaptive-proposal.ts';
import { sliceStep } from '../../../mcmc/slice.ts';
import { constrain, logJacobian, unconstrain, type Interval } from '../../../numerics/interval.ts';
import type { Random } from '../../../numerics/random.ts';
import { priorLogDensity, priorSupport } from '../../priors.ts';
import type { Problem } from '../../types.ts';
import { panicParameterDefinitions, slotsOf, type PanicParameters, type Slot } from '../parameters.ts';

/** A parameter that is not fixed. */
export interface Unknown extends Slot {
  support: Interval;
  logPrior(value: number): number;
}

/** The free parameters, in the model's order. */
export function unknownsOf({ options, sample, priors, fixed }: Problem): Unknown[] {
  const definitions = panicParameterDefinitions(options, sample);
  return slotsOf(options, sample.names).flatMap((slot, i) => {
    if (slot.name in fixed) return [];
    const [definition, prior] = [definitions[i], priors[slot.name]];
    return [
      { ...slot, support: priorSupport(definition, prior), logPrior: priorLogDensity(definition, prior) },
    ];
  });
}

const FIRST_STEP = 0.2;

/** Some unknowns that one adaptive proposal moves together, on scales without bounds. */
export class Block {
  readonly unknowns: Unknown[];
  readonly proposal: AdaptiveProposal;
  private readonly point: Float64Array;
  private readonly trial: Float64Array;

  constructor(unknowns: Unknown[], state?: ProposalState) {
    this.unknowns = unknowns;
    this.proposal = new AdaptiveProposal(
      state ?? AdaptiveProposal.initialState(unknowns.map(() => FIRST_STEP)),
    );
    this.point = new Float64Array(unknowns.length);
    this.trial = new Float64Array(unknowns.length);
  }

  /** The block's coordinates at these parameters. They are valid until the next call. */
  pointAt(parameters: PanicParameters): Float64Array {
    this.unknowns.forEach(({ support, family, index }, i) => {
      this.point[i] = unconstrain(support, parameters[family][index]);
    });
    return this.point;
  }

  /** Changes `parameters` to a proposal. Returns all of the log acceptance ratio but the likelihood's part. */
  propose(parameters: PanicParameters, random: Random): number {
    const { trial } = this;
    const point = this.pointAt(parameters);
    let logRatio = this.proposal.propose(point, trial, random);
    this.unknowns.forEach(({ support, family, index, logPrior }, i) => {
      logRatio -= logPrior(parameters[family][index]) + logJacobian(support, point[i]);
      const value = (parameters[family][index] = constrain(support, trial[i]));
      // Rounding can put a value on its bound, from which no move could leave.
      const isInside = Number.isFinite(unconstrain(support, value));
      logRatio += isInside ? logPrior(value) + logJacobian(support, trial[i]) : -Infinity;
    });
    return Number.isNaN(logRatio) ? -Infinity : logRatio;
  }
}

const MAX_SLICE_WIDTHS = 16;

/** One slice-sampling update (Neal 2003), which suits any prior. `width` must not depend on the current value. */
export function sliceUpdate(
  { family, index, logPrior }: Unknown,
  parameters: PanicParameters,
  logLikelihood: (value: number) => number,
  width: number,
  random: Random,
): void {
  const logDensity = (value: number): number => {
    const prior = logPrior(value);
    return prior > -Infinity ? prior + logLikelihood(value) : prior;
  };
  parameters[family][index] = sliceStep(
    logDensity,
    parameters[family][index],
    width,
    random,
    MAX_SLICE_WIDTHS,
  );
}
