// The sampler of y = loadings f + e, where each factor and each series' own shock has a stochastic volatility.
// One sweep moves each log-variance path with its parameters, the factors integrated out. It then draws the factors,
// and given them the loadings, all in place in the `Panel`. The factors are no part of the saved state.
import { endsWindow } from '../../mcmc/warmup-schedule.ts';
import type { Random } from '../../numerics/random.ts';
import { direction, matchLabels, type Labels, type Symmetry } from '../shared/factors/labels.ts';
import { factorIndices } from '../shared/factors/names.ts';
import { recordedPairs } from '../shared/factors/recorded.ts';
import { JointArrays } from '../shared/joint-sampler/arrays.ts';
import { demeaned } from '../shared/returns/mean.ts';
import type { MoveCount, Problem, Sampler } from '../types.ts';
import { symmetryOf } from './align-chains.ts';
import { drawLoadings, loadingColumn, shearFactors } from './loading-moves.ts';
import { LoadingPrior } from './loading-prior.ts';
import { Panel } from './panel.ts';
import { hasConstantNoise } from './parameters.ts';
import { Rotations, type RotationState } from './rotations.ts';
import { dispersedStart } from './start.ts';
import {
  constantVariance,
  factorVariance,
  stochasticVariance,
  type FactorMove,
  type RowMove,
  type RowState,
} from './variance-moves.ts';

export interface FactorState {
  loadings: number[][];
  rows: RowState[];
  /** The summed directions of each factor's loadings in the draws so far. New draws are labelled to match. */
  reference: number[][];
  shears: MoveCount;
  rotations: RotationState;
  /** How many times each row moves in a sweep. */
  efforts: number[];
}

/** Sweeps before the share of accepted moves says anything. */
const SETTLING_SWEEPS = 100;
const USUAL_ACCEPTANCE = 0.6;
const MAX_EFFORT = 5;

/** A row that nearly is a factor has a poorer approximation, and makes up for its refused moves with more. */
function effortFor(row: RowMove): number {
  const { accepted = 0, proposed = 0 } = row.moves().parameters ?? {};
  if (proposed === 0) return 1;
  return Math.min(Math.max(Math.round(((USUAL_ACCEPTANCE * proposed) / accepted) ** 1.5), 1), MAX_EFFORT);
}

export class FactorSampler implements Sampler<FactorState> {
  private readonly random: Random;
  private readonly panel: Panel;
  private readonly priors: LoadingPrior[];
  private readonly rows: RowMove[];
  private readonly symmetry: Symmetry;
  private readonly pairs: [number, number][];
  private readonly shears: MoveCount;
  private readonly factorMoves: FactorMove[];
  private readonly rotations: Rotations;
  private efforts: number[];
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
    const setups = shocks.map((values, row) => ({
      problem,
      panel,
      arrays,
      random,
      row,
      shocks: values,
      saved: saved?.rows[row],
    }));
    const own = setups
      .slice(0, panel.assets)
      .map(hasConstantNoise(options) ? constantVariance : stochasticVariance);
    this.factorMoves = this.priors.map((prior, k) => factorVariance(setups[panel.assets + k], prior));
    this.rows = [...own, ...this.factorMoves];
    this.efforts = saved?.efforts ?? this.rows.map(() => 1);
    this.rotations = new Rotations(panel, this.priors, saved?.rotations);
    this.rows.forEach((_, row) => panel.weigh(row));
  }

  step(iteration: number, warmup: number): void {
    const { panel, priors, rows, random } = this;
    const isAdapting = iteration < warmup;
    if (isAdapting && endsWindow(iteration, warmup) && iteration >= SETTLING_SWEEPS)
      this.efforts = rows.map(effortFor);
    panel.rebuild();
    rows.forEach((row, index) => row.update({ iteration, warmup, effort: this.efforts[index] }));
    if (priors.some(({ freeCount }) => freeCount > 0)) {
      panel.drawFactors(random);
      drawLoadings(panel, priors, random);
      shearFactors(panel, priors, random, isAdapting ? { accepted: 0, proposed: 0 } : this.shears);
      this.rotations.drawAngles(random);
      this.rotations.carryPaths(this.factorMoves, random, isAdapting);
    }
    if (!isAdapting) this.relabel();
  }

  /** Matches the factors' order and signs to earlier draws. This changes what is reported, and not the chain. */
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
    const totals: Record<string, MoveCount> = {
      shears: { ...this.shears },
      rotations: { ...this.rotations.state.count },
    };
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
      rotations: structuredClone(this.rotations.state),
      efforts: this.efforts,
    };
  }
}
