// One sweep moves each log-variance path with its parameters, the factors integrated out. It then draws the
// factors, and given them the loadings. The factors are no part of the state.
import type { Random } from '../../numerics/random.ts';
import { demeaned } from '../mean.ts';
import { JointArrays } from '../sv/joint/arrays.ts';
import type { MoveCount, Problem, Sampler } from '../types.ts';
import { direction, matchLabels, symmetryOf, type Labels, type Symmetry } from './labels.ts';
import { drawLoadings, loadingColumn, rotateFactors, shearFactors } from './loading-moves.ts';
import { LoadingPrior } from './loading-prior.ts';
import { Panel } from './panel.ts';
import { factorIndices, hasConstantNoise } from './parameters.ts';
import { dispersedStart } from './start.ts';
import {
  constantVariance,
  factorVariance,
  stochasticVariance,
  type RowMove,
  type RowState,
} from './variance-moves.ts';

export interface FactorState {
  loadings: number[][];
  rows: RowState[];
  /** The summed directions of each factor's loadings in the draws so far. New draws are labelled to match. */
  reference: number[][];
  shears: MoveCount;
}

/** Up to this many series, every covariance is recorded. */
const FEW_SERIES = 12;

/** All pairs of a few series. Of many, each one's variance and its covariance with the next. */
export function recordedPairs(assets: number): [number, number][] {
  const indices = Array.from({ length: assets }, (_, i) => i);
  return indices.flatMap((i) =>
    indices.slice(i, assets <= FEW_SERIES ? assets : i + 2).map((j): [number, number] => [i, j]),
  );
}

export class FactorSampler implements Sampler<FactorState> {
  private readonly random: Random;
  private readonly panel: Panel;
  private readonly priors: LoadingPrior[];
  private readonly rows: RowMove[];
  private readonly symmetry: Symmetry;
  private readonly pairs: [number, number][];
  private readonly shears: MoveCount;
  private reference: number[][];
  private labels: Labels;

  constructor(problem: Problem, random: Random, saved?: FactorState) {
    const { sample, options } = problem;
    const returns = sample.values.map((values) => demeaned(values, options));
    const factors = factorIndices(options);
    const panel = new Panel(returns, factors.length);
    this.random = random;
    this.panel = panel;
    this.priors = factors.map((k) => new LoadingPrior(problem, k));
    this.symmetry = symmetryOf(problem);
    this.pairs = recordedPairs(returns.length);
    this.labels = factors.map((factor) => ({ factor, sign: 1 }));
    this.shears = { accepted: 0, proposed: 0, ...saved?.shears };
    this.reference = saved?.reference ?? [];

    const { loadings, shocks } = saved
      ? { loadings: saved.loadings, shocks: panel.logVariances.map(() => returns[0]) }
      : dispersedStart(problem, returns, this.priors, random);
    loadings.forEach((row, i) => panel.loadings[i].set(row));
    const arrays = new JointArrays(returns[0].length);
    this.rows = shocks.map((values, row) => {
      const setup = { problem, panel, arrays, random, row, shocks: values, saved: saved?.rows[row] };
      if (row >= panel.assets) return factorVariance(setup, this.priors[row - panel.assets]);
      return hasConstantNoise(options) ? constantVariance(setup) : stochasticVariance(setup);
    });
    panel.weighAll();
  }

  step(iteration: number, warmup: number): void {
    const { panel, priors, random } = this;
    panel.rebuild();
    for (const row of this.rows) row.update(iteration, warmup);
    if (priors.some(({ freeCount }) => freeCount > 0)) {
      panel.drawFactors(random);
      drawLoadings(panel, priors, random);
      shearFactors(panel, priors, random, iteration < warmup ? { accepted: 0, proposed: 0 } : this.shears);
      rotateFactors(panel, priors, random);
    }
    if (iteration >= warmup) this.relabel();
  }

  /** Changes what is reported, and not the chain. */
  private relabel(): void {
    const columns = this.priors.map((_, k) => direction(loadingColumn(this.panel, k)));
    const reference = this.reference.length > 0 ? this.reference : columns;
    this.labels = matchLabels(columns, reference, this.symmetry);
    this.reference = this.labels.map(({ factor, sign }, place) =>
      reference[place].map((sum, i) => sum + sign * columns[factor][i]),
    );
  }

  parameters(): number[] {
    const { panel, labels, priors, rows } = this;
    return [
      ...labels.flatMap(({ factor, sign }) =>
        panel.loadings
          .filter((_, i) => priors[factor].fixed[i] === undefined)
          .map((row) => sign * row[factor]),
      ),
      ...labels.flatMap(({ factor }) => rows[panel.assets + factor].parameters()),
      ...rows.slice(0, panel.assets).flatMap((row) => row.parameters()),
    ];
  }

  /** The last period's covariances. */
  derived(): number[] {
    const { assets, loadings, logVariances } = this.panel;
    const variances = logVariances.map((path) => Math.exp(path[path.length - 1]));
    return this.pairs.map(([i, j]) =>
      loadings[i].reduce(
        (sum, value, k) => sum + value * loadings[j][k] * variances[assets + k],
        i === j ? variances[i] : 0,
      ),
    );
  }

  paths(): Float64Array[] {
    const { assets } = this.panel;
    const paths = this.panel.paths();
    return paths.toSpliced(
      assets,
      this.labels.length,
      ...this.labels.map(({ factor }) => paths[assets + factor]),
    );
  }

  moves(): Record<string, MoveCount> {
    const totals: Record<string, MoveCount> = { shears: { ...this.shears } };
    for (const [name, { accepted, proposed }] of this.rows.flatMap((row) => Object.entries(row.moves()))) {
      totals[name] ??= { accepted: 0, proposed: 0 };
      totals[name].accepted += accepted;
      totals[name].proposed += proposed;
    }
    return totals;
  }

  save(): FactorState {
    return {
      loadings: this.panel.loadings.map((row) => [...row]),
      rows: this.rows.map((row) => row.save()),
      reference: this.reference,
      shears: { ...this.shears },
    };
  }
}
