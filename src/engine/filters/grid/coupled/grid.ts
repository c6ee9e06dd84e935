import type { Observation } from '../../../laws/types.ts';
import type { Random } from '../../../numerics/random.ts';
import { checkRange, place, spanBetween, trim, type Axis, type Span } from '../axis.ts';
import type { Grid, GridState, Resolution, Row } from '../grid.ts';
import { gridMemory, moveCost } from '../memory.ts';
import { checkMatrixRoom, coupledMemory } from './memory.ts';
import { chooseShare, inCells, stepOf, type Covariances, type Dynamics, type Step } from './step.ts';

/** The log-variance is a mean plus two autoregressions, which may both take a shock z from the period's data. */
export interface CoupledModel<Datum> extends Dynamics {
  mean: number;
  /** Those of the first period's factors, whose means are zero. */
  initial: Covariances;
  observation: Observation<Datum>;
  /** The changes in log-variance over which the observation's density changes markedly. */
  scales: number[];
  /** z at `count` log-variances from `start`, or nothing if the datum leaves it unknown. */
  shocks(datum: Datum, start: number, spacing: number, count: number): Float64Array | undefined;
}

/** Each of the sum's cells has a line of weights, which runs over the split's cells. See step.ts. */
interface Window {
  sums: Span;
  splits: Span;
}

type CoupledState = Window & GridState;

/** A step from one window to all the cells that it reaches. */
interface Route {
  step: Step;
  shocks: Float64Array | undefined;
  from: Window;
  to: Window;
  /** The splits that can move together: all of them, or each alone where the next sum depends on it. */
  slices: Span[];
}

/** How fast z changes with the log-variance on a day of three deviations. */
const SHOCK_SLOPE = 1.5;
/** A slope this small is rounding error. */
const NO_SLOPE = 1e-12;
/** Below this the evidence is lost in underflow. */
const MIN_EVIDENCE = 1e-290;

const size = ({ sums, splits }: Window): number => sums.count * splits.count;

/** The lowest and highest of slope times cell over a span, plus `onShock` times each cell's shock. */
function extent({ first, count }: Span, slope: number, onShock = 0, shocks?: Float64Array): [number, number] {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let i = 0; i < count; i += shocks ? 1 : count - 1) {
    const centre = slope * (first + i) + (shocks ? onShock * shocks[i] : 0);
    lowest = Math.min(lowest, centre);
    highest = Math.max(highest, centre);
  }
  return [lowest, highest];
}

/** Two factors on a window of their joint grid that follows their law. */
export class CoupledGrid<Datum> implements Grid<Datum, CoupledState> {
  private window: Window = { sums: { first: 0, count: 0 }, splits: { first: 0, count: 0 } };
  /** Where the window starts in the memory's law. */
  private offset = 0;
  private readonly memory = coupledMemory();
  private readonly model: CoupledModel<Datum>;
  private readonly depth: number;
  private readonly share: number;
  /** That of the log-variance. */
  private readonly axis: Axis;
  private readonly splitSpacing: number;
  private readonly steps: Record<'first' | 'informed' | 'blind', Step>;

  constructor(model: CoupledModel<Datum>, { depth, spacing }: Resolution) {
    const { phi, pull, noise } = model;
    const share = chooseShare(model);
    // Each coordinate resolves the factors' noise with the other held, which serves for any direction.
    const inverseScales = [
      share / noise[0],
      (1 - share) / noise[1],
      SHOCK_SLOPE * Math.hypot(pull[0] / noise[0], pull[1] / noise[1]),
      ...model.scales.map((scale) => 1 / scale),
    ];
    this.model = model;
    this.depth = depth;
    this.share = share;
    this.axis = { origin: model.mean, spacing: spacing / Math.hypot(...inverseScales) };
    this.splitSpacing = spacing / Math.hypot(1 / noise[0], 1 / noise[1]);
    const step = (persistence: Dynamics['phi'], covariances: Covariances): Step =>
      inCells(stepOf(share, persistence, pull, covariances), this.splitSpacing, this.axis.spacing);
    const withShockVariance = (variance: number): Covariances => ({
      first: noise[0] ** 2 + variance * pull[0] ** 2,
      second: noise[1] ** 2 + variance * pull[1] ** 2,
      cross: variance * pull[0] * pull[1],
    });
    this.steps = {
      first: step([0, 0], model.initial),
      informed: step(phi, withShockVariance(0)),
      blind: step(phi, withShockVariance(1)),
    };
  }

  start(): void {
    const origin = { first: 0, count: 2 };
    this.load({ sums: origin, splits: origin, weights: Float64Array.of(1, 0, 0, 0) });
    this.follow(this.route(this.window, this.steps.first));
  }

  save(): CoupledState {
    const { window, offset } = this;
    return { ...window, weights: this.memory.law.values.slice(offset, offset + size(window)) };
  }

  load({ sums, splits, weights }: CoupledState): void {
    this.memory.law.values.set(weights);
    this.window = { sums, splits };
    this.offset = 0;
  }

  rows({ sums, splits, weights }: CoupledState): Row[] {
    const { spacing } = this.axis;
    const totals = new Float64Array(sums.count);
    for (let line = 0, at = 0; line < sums.count; line++)
      for (let i = 0; i < splits.count; i++) totals[line] += weights[at++];
    const secondFactor = (line: number, random: Random): number => {
      let [cell, left] = [0, random.uniform() * totals[line]];
      while (cell < splits.count - 1 && (left -= weights[line * splits.count + cell]) > 0) cell++;
      return (1 - this.share) * (sums.first + line) * spacing - (splits.first + cell) * this.splitSpacing;
    };
    return [{ start: this.firstLogVariance(sums), spacing, weights: totals, secondFactor }];
  }

  observe(datum: Datum): number {
    const logDensity = this.weigh(datum);
    this.trimSums();
    return logDensity;
  }

  advance(datum: Datum): void {
    this.follow(this.routeAfter(this.window, datum));
  }

  retreat({ sums, splits }: CoupledState, datum: Datum, nextDatum: Datum, later: CoupledState): CoupledState {
    const { kernel, law, moved, turned, next } = this.memory;
    this.load(later);
    this.weigh(nextDatum);
    const route = this.routeAfter({ sums, splits }, datum);
    const { to } = route;
    kernel.transpose(turned.pointer, law.pointer, later.sums.count, later.splits.count, later.splits.count);
    next.values.fill(0, 0, size(to));
    for (let line = 0; line < to.splits.count; line++) {
      const source = to.splits.first + line - later.splits.first;
      if (source < 0 || source >= later.splits.count) continue;
      const values = turned.values.subarray(source * later.sums.count, (source + 1) * later.sums.count);
      place(next.values.subarray(line * to.sums.count), to.sums, values, later.sums.first);
    }
    this.window = route.from;
    law.values.fill(0, 0, size(route.from));
    for (const slice of route.slices) {
      turned.values.fill(0, 0, sums.count * to.splits.count);
      this.moveSums(route, slice, true);
      kernel.transpose(moved.pointer, turned.pointer, to.splits.count, sums.count, sums.count);
      this.moveSplits(route, slice, true);
    }
    return this.save();
  }

  private firstLogVariance(sums: Span): number {
    return this.axis.origin + sums.first * this.axis.spacing;
  }

  /** Bayes' rule. It leaves the law of the sum in the memory's totals. */
  private weigh(datum: Datum): number {
    const { kernel, law, totals, offsets: factors } = this.memory;
    const { sums, splits } = this.window;
    const { values: logDensities, pointer } = gridMemory().logDensities;
    const start = this.firstLogVariance(sums);
    const top = this.model.observation(datum, start, this.axis.spacing, sums.count, pointer);
    kernel.sumLines(totals.pointer, law.pointer + 8 * this.offset, sums.count, splits.count);
    let evidence = 0;
    for (let i = 0; i < sums.count; i++)
      evidence += totals.values[i] *= factors.values[i] = Math.exp(logDensities[i] - top);
    if (!(evidence > MIN_EVIDENCE)) return NaN;
    for (let i = 0; i < sums.count; i++) {
      totals.values[i] /= evidence;
      factors.values[i] /= evidence;
    }
    kernel.scaleLines(law.pointer + 8 * this.offset, sums.count, splits.count, factors.pointer);
    return top + Math.log(evidence);
  }

  /** The part of a span that is not negligible by the memory's totals. */
  private trimmed({ first, count }: Span): Span {
    const span = { first, count, offset: 0 };
    trim(span, this.memory.totals.values, Math.exp(-this.depth));
    return { first: span.first, count: span.count };
  }

  private trimSums(): void {
    const { sums, splits } = this.window;
    this.window = { sums: this.trimmed(sums), splits };
    this.offset += (this.window.sums.first - sums.first) * splits.count;
  }

  private routeAfter(from: Window, datum: Datum): Route {
    const { sums } = from;
    const shocks = this.model.shocks(datum, this.firstLogVariance(sums), this.axis.spacing, sums.count);
    return this.route(from, shocks ? this.steps.informed : this.steps.blind, shocks);
  }

  private route(from: Window, step: Step, shocks?: Float64Array): Route {
    const reached = ({ onSplit, onSum, onShock, sd }: Step['split'], [below, above] = [0, 0]): Span => {
      const reach = sd * Math.sqrt(2 * this.depth);
      const bySplit = extent(from.splits, onSplit);
      const bySum = extent(from.sums, onSum, onShock, shocks);
      return spanBetween(
        below + bySplit[0] + bySum[0] - reach - 2,
        above + bySplit[1] + bySum[1] + reach + 4,
      );
    };
    const splits = reached(step.split);
    const to = { sums: reached(step.sum, extent(splits, step.sum.onNextSplit)), splits };
    checkRange(this.axis, to.sums);
    checkMatrixRoom(splits.count * Math.max(to.sums.count, from.sums.count));
    const slices =
      Math.abs(step.sum.onSplit) < NO_SLOPE
        ? [from.splits]
        : Array.from({ length: from.splits.count }, (_, i) => ({ first: from.splits.first + i, count: 1 }));
    return { step, shocks, from, to, slices };
  }

  private follow(route: Route): void {
    const { kernel, law, moved, turned, next, totals } = this.memory;
    const { from, to } = route;
    next.values.fill(0, 0, size(to));
    for (const slice of route.slices) {
      moved.values.fill(0, 0, from.sums.count * to.splits.count);
      this.moveSplits(route, slice, false);
      kernel.transpose(turned.pointer, moved.pointer, from.sums.count, to.splits.count, to.splits.count);
      this.moveSums(route, slice, false);
    }
    const reach = (route.step.split.sd + route.step.sum.sd) * Math.sqrt(2 * this.depth);
    gridMemory().cellsMoved += route.slices.length * size(from) * moveCost(reach);

    kernel.sumLines(totals.pointer, next.pointer, to.splits.count, to.sums.count);
    const splits = this.trimmed(to.splits);
    const kept = next.pointer + 8 * (splits.first - to.splits.first) * to.sums.count;
    kernel.transpose(law.pointer, kept, splits.count, to.sums.count, to.sums.count);
    kernel.sumLines(totals.pointer, law.pointer, to.sums.count, splits.count);
    this.window = { sums: to.sums, splits };
    this.offset = 0;
    this.trimSums();
  }

  /** From the law to `moved`, whose lines are the present sums and whose cells are the next splits. */
  private moveSplits({ step, shocks, from, to }: Route, slice: Span, backward: boolean): void {
    const { kernel, law, moved, centres, offsets } = this.memory;
    const { onSplit, onSum, onShock, sd } = step.split;
    for (let i = 0; i < slice.count; i++) centres.values[i] = onSplit * (slice.first + i) - to.splits.first;
    for (let i = 0; i < from.sums.count; i++)
      offsets.values[i] = onSum * (from.sums.first + i) + (shocks ? onShock * shocks[i] : 0);
    kernel.setBands(this.memory.bands.pointer, sd, this.depth, Math.exp(-this.depth) / size(from));
    kernel.moveLines(
      law.pointer + 8 * (this.offset + slice.first - from.splits.first),
      from.splits.count,
      slice.count,
      moved.pointer,
      to.splits.count,
      from.sums.count,
      centres.pointer,
      offsets.pointer,
      backward,
    );
  }

  /** From `turned`, the transpose of `moved`, to `next`, whose lines are the next splits and whose cells are the next sums. */
  private moveSums({ step, shocks, from, to }: Route, slice: Span, backward: boolean): void {
    const { kernel, turned, next, centres, offsets } = this.memory;
    const { onSplit, onSum, onShock, onNextSplit, sd } = step.sum;
    const { first, count } = from.sums;
    for (let i = 0; i < count; i++)
      centres.values[i] = onSum * (first + i) + (shocks ? onShock * shocks[i] : 0);
    for (let i = 0; i < to.splits.count; i++)
      offsets.values[i] = onNextSplit * (to.splits.first + i) + onSplit * slice.first - to.sums.first;
    kernel.setBands(this.memory.bands.pointer, sd, this.depth, Math.exp(-this.depth) / size(from));
    kernel.moveLines(
      turned.pointer,
      count,
      count,
      next.pointer,
      to.sums.count,
      to.splits.count,
      centres.pointer,
      offsets.pointer,
      backward,
    );
  }
}
