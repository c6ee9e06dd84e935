// The moves of each row's variance. All have the factors integrated out, so they mix even where one series
// nearly is a factor, and drawn factors would pin its residuals down.
import { roughLogVariance } from '../../filters/rough-log-variance.ts';
import { sliceStep } from '../../mcmc/slice.ts';
import { constrain, contains } from '../../numerics/interval.ts';
import type { Random } from '../../numerics/random.ts';
import { mean } from '../../numerics/statistics.ts';
import { priorLogDensity, priorSupport, type Prior } from '../priors.ts';
import type { JointArrays } from '../shared/joint-sampler/arrays.ts';
import type { JointState } from '../shared/joint-sampler/sampler.ts';
import { typicalDeviation } from '../shared/returns/prior-scale.ts';
import { svParameterDefinitions } from '../shared/sv-parameters.ts';
import type { MoveCount, Problem } from '../types.ts';
import { loadingColumn } from './loading-moves.ts';
import type { LoadingPrior } from './loading-prior.ts';
import type { Panel } from './panel.ts';
import { PathSampler, type Turn } from './path-sampler.ts';

export type RowState = JointState | number;

export interface RowMove {
  update(turn: Turn): void;
  /** The row's parameters that are not fixed, in the model's order. */
  parameters(): number[];
  moves(): Record<string, MoveCount>;
  save(): RowState;
}

export interface FactorMove extends RowMove {
  /** As `PathSampler.carry`, from the drawn factor and its loadings to these. */
  carry(values: Float64Array, column: number[], out: Float64Array): number;
}

export interface RowSetup {
  problem: Problem;
  panel: Panel;
  arrays: JointArrays;
  random: Random;
  row: number;
  /** A rough guess at the row's shocks, for a new chain. */
  shocks: Float64Array;
  saved?: RowState;
}

/** This prior only shapes the proposals of a factor's level: `setLevelPrior` gives the true one. */
const WIDE_LEVEL: Prior = { law: 'normal', arguments: [0, 2] };
/** A slice's width, on the log of a constant standard deviation. */
const SLICE_WIDTH = 1;

/** The sampler of the parameters whose names end in `suffix`. `level` stands in for a mu that the model lacks. */
function pathSampler(setup: RowSetup, suffix: string, level?: Prior | number): PathSampler {
  const { problem, panel, arrays, random, row, shocks, saved } = setup;
  const definitions = svParameterDefinitions({});
  const priors: Record<string, Prior> = {};
  const fixed: Record<string, number> = {};
  for (const { name } of definitions) {
    const given = problem.fixed[name + suffix] ?? problem.priors[name + suffix] ?? level;
    if (typeof given === 'number') fixed[name] = given;
    else priors[name] = given;
  }
  const joint = { returns: shocks, definitions, priors, fixed, arrays };
  return new PathSampler(joint, panel.logVariances[row], random, saved as JointState | undefined);
}

export function stochasticVariance(setup: RowSetup): RowMove {
  const { problem, panel, row } = setup;
  const sampler = pathSampler(setup, `[${problem.sample.names[row]}]`);
  return {
    update(turn) {
      sampler.sweep(panel.takeOut(row), turn);
      panel.putBack(row);
    },
    parameters: () => sampler.joint.parameters(),
    moves: () => sampler.joint.moves(),
    save: () => sampler.save(),
  };
}

export function constantVariance({ problem, panel, random, row, shocks, saved }: RowSetup): RowMove {
  const name = `noise[${problem.sample.names[row]}]`;
  const prior: Prior | undefined = problem.priors[name];
  const logPrior = prior && priorLogDensity({ lower: 0 }, prior);
  function start(): number {
    if (!prior) return problem.fixed[name];
    const support = priorSupport({ lower: 0 }, prior);
    const wish = Math.exp(mean(roughLogVariance(shocks)) / 2 + random.uniform() - 0.5);
    return contains(support, wish) ? wish : constrain(support, random.normal());
  }
  let noise = (saved as number | undefined) ?? start();
  panel.logVariances[row].fill(2 * Math.log(noise));
  return {
    update() {
      if (!logPrior) return;
      panel.takeOut(row);
      const logDensity = (x: number): number =>
        panel.logLikelihoodOf(Math.exp(2 * x)) + logPrior(Math.exp(x)) + x;
      noise = Math.exp(sliceStep(logDensity, Math.log(noise), SLICE_WIDTH, random));
      panel.logVariances[row].fill(2 * Math.log(noise));
      panel.putBack(row);
    },
    parameters: () => (prior ? [noise] : []),
    moves: () => ({}),
    save: () => noise,
  };
}

/**
 * A factor's log-variance has mean zero, which ties its level to the length of its loadings. For this move the
 * loadings get a set length, and the log-variance gets the mean mu that makes up for it (the deep interweaving of
 * Kastner, Frühwirth-Schnatter and Lopes 2017). The prior of mu is that of n loadings in proportion to exp(mu / 2),
 * with Jacobian exp(n mu / 2).
 */
export function factorVariance(setup: RowSetup, prior: LoadingPrior): FactorMove {
  const { problem, panel, row } = setup;
  const factor = row - panel.assets;
  const sampler = pathSampler(setup, `${factor + 1}`, prior.isScalable ? WIDE_LEVEL : 0);
  sampler.moveLevelTo(0);
  const setLength = Math.sqrt(prior.freeCount) * typicalDeviation(problem.sample);
  const levelOf = (column: number[]): number => 2 * Math.log(Math.hypot(...column) / setLength);

  function rescale(turn: Turn): void {
    const { residuals, noise } = panel.takeOut(row);
    const column = loadingColumn(panel, factor);
    const stretch = Math.exp(levelOf(column) / 2);
    for (let t = 0; t < noise.length; t++) {
      residuals[t] *= stretch;
      noise[t] *= stretch * stretch;
    }
    const columnAt = (mu: number): number[] => column.map((value) => (value / stretch) * Math.exp(mu / 2));
    sampler.setLevelPrior((mu) => prior.logDensity(columnAt(mu)) + (prior.freeCount * mu) / 2);
    sampler.moveLevelTo(levelOf(column));
    sampler.sweep({ residuals, noise }, turn);
    columnAt(sampler.joint.current.mu).forEach((value, i) => (panel.loadings[i][factor] = value));
    sampler.moveLevelTo(0);
  }

  return {
    update(turn) {
      if (prior.isScalable) rescale(turn);
      else sampler.sweep(panel.takeOut(row), turn);
      panel.putBack(row);
      panel.rebuild();
    },
    carry: (values, column, out) =>
      sampler.carry(
        { values: panel.factors[factor], level: levelOf(loadingColumn(panel, factor)) },
        { values, level: levelOf(column) },
        out,
      ),
    parameters: () => sampler.joint.parameters().slice(prior.isScalable ? 1 : 0),
    moves: () => sampler.joint.moves(),
    save: () => sampler.save(),
  };
}
