// The sign of the common volatility shock, and a factor's sign and place, change no likelihood. This chooses them.
import { matrixOf } from '../../numerics/matrices.ts';
import { sumOf } from '../../numerics/statistics.ts';
import { conventional, matchLabels, type Symmetry } from '../shared/factors/labels.ts';
import type { Problem, Relabelling } from '../types.ts';
import {
  blankParameters,
  correlationDefinitions,
  shapeOf,
  slotsOf,
  type CopulaParameters,
  type Shape,
  type Slot,
} from './parameters.ts';

export class Labeller {
  private readonly problem: Problem;
  private readonly shape: Shape;
  private readonly slots: Slot[];
  private readonly free: Slot[];
  private readonly freeCount: number;
  /** For each factor, its loadings and then its dynamics. */
  private readonly ofFactors: Slot[][];
  private readonly symmetry: Symmetry;
  private readonly commonFlips: boolean;

  constructor(problem: Problem) {
    const { options, sample, priors, fixed } = problem;
    const { assets, factors } = (this.shape = shapeOf(options, sample.names));
    const isFree = ({ name }: { name: string }): boolean => !(name in fixed);
    const isSymmetric = ({ name }: Slot): boolean => {
      if (name in fixed) return fixed[name] === 0;
      const [a, b] = priors[name].arguments;
      return priors[name].law === 'uniform' ? a === -b : a === 0;
    };
    this.problem = problem;
    this.slots = slotsOf(options, sample);
    this.free = this.slots.filter(isFree);
    this.freeCount = this.free.length + correlationDefinitions(sample.names).filter(isFree).length;
    this.ofFactors = Array.from({ length: factors }, (_, k) =>
      this.slots.filter(({ family, index, row }) =>
        family === 'loading' ? index % factors === k : row === assets + k,
      ),
    );
    this.symmetry = this.ofFactors.map((slots) => ({
      kind: JSON.stringify(slots.map(({ name }) => fixed[name] ?? priors[name])),
      flips: slots.slice(0, assets).every(isSymmetric),
    }));
    this.commonFlips = this.slots.filter(({ family }) => family === 'common').every(isSymmetric);
  }

  private columns(loading: Float64Array): number[][] {
    return this.ofFactors.map((slots) =>
      slots.slice(0, this.shape.assets).map(({ index }) => loading[index]),
    );
  }

  /** Matches the factors to the reference loadings, and makes the common shock raise volatility on the whole. */
  relabel({ loading, common }: CopulaParameters, reference: Float64Array): Relabelling {
    const { free, ofFactors, shape } = this;
    const flipsCommon = this.commonFlips && sumOf(common) < 0;
    const parameters = Array.from({ length: this.freeCount }, (_, i) => i);
    const signs = parameters.map((i): number => (flipsCommon && free[i]?.family === 'common' ? -1 : 1));
    const paths = Array.from({ length: shape.rows }, (_, row) => row);
    matchLabels(this.columns(loading), this.columns(reference), this.symmetry).forEach(
      ({ factor, sign }, place) => {
        paths[shape.assets + place] = shape.assets + factor;
        ofFactors[place].forEach((slot, i) => {
          const at = free.indexOf(slot);
          if (at < 0) return;
          parameters[at] = free.indexOf(ofFactors[factor][i]);
          if (slot.family === 'loading') signs[at] = sign;
        });
      },
    );
    return { parameters, signs, paths };
  }

  /** Labels all chains after the first, with its longest column of loadings first and each positive on the whole. */
  alignChains(means: number[][]): Relabelling[] {
    const chains = means.map((values) => {
      const parameters = blankParameters(this.shape);
      for (const slot of this.slots)
        parameters[slot.family][slot.index] =
          this.problem.fixed[slot.name] ?? values[this.free.indexOf(slot)];
      return parameters;
    });
    const columns = conventional(this.columns(chains[0].loading), this.symmetry);
    const reference = matrixOf(this.shape.assets, this.shape.factors, (i, k) => columns[k][i]);
    return chains.map((parameters) => this.relabel(parameters, reference));
  }
}
