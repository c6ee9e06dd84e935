// The ways to correct one return's forecasts from their own past errors.
import { InputError } from '../../input-error.ts';
import type { Distribution } from '../../laws/distribution.ts';
import { countLowest } from '../../laws/empirical.ts';
import { paretoTailedLaw } from '../../laws/pareto-tailed.ts';
import { rescaled } from '../../laws/transformed.ts';
import { mention } from '../../mention.ts';
import type { Calibration } from '../../models/types.ts';
import type { Side } from '../backtest-types.ts';

export interface Correction {
  /** Takes a forecast as the source made it, and the return that followed. */
  learn(law: Distribution, value: number): void;
  /** Corrects a forecast by what is known now. Later learning does not change it. */
  current(): (law: Distribution) => Distribution;
  /** Takes a standardised return of this forecast to the one with the same rank in the corrected forecast. */
  mapping(law: Distribution): (error: number) => number;
  warnings?(): string[];
}

const TARGET_LEVEL = 0.025;
const GAIN = 0.01;

/** Stretches the law about its mean: a little more after each breach, and a little less after each quiet period. */
function adaptive(side: Side): Correction {
  let logStretch = 0;
  const current: Correction['current'] = () => {
    const stretch = Math.exp(logStretch);
    return (law) => rescaled(law, law.mean * (1 - stretch), stretch);
  };
  return {
    learn(law, value) {
      const pit = current()(law).cdf(value);
      const isBreach = (side === 'short' ? 1 - pit : pit) < TARGET_LEVEL;
      logStretch += GAIN * (Number(isBreach) - TARGET_LEVEL);
    },
    current,
    mapping() {
      const stretch = Math.exp(logStretch);
      return (error) => stretch * error;
    },
  };
}

const MIN_ERRORS = 10;
const FEW_ERRORS = 250;
/** October 1987 was about 12. A larger error is a typo or follows a suspension, and alone would set the tail. */
const MAX_ERROR = 15;
/** The mapping is tabulated at errors of sinh(k * KNOT_STEP), which reach 10 standard deviations. */
const KNOT_STEP = 1 / 16;
const KNOTS = Array.from({ length: 97 }, (_, i) => Math.sinh((i - 48) * KNOT_STEP));
/** Further out than this, a fitted tail is guesswork, so an error is only shifted. */
const MIN_TAIL = 1e-7;

function rankMapping(law: Distribution, errors: Distribution): (error: number) => number {
  const knots = KNOTS.flatMap((from) => {
    const rank = law.cdf(law.mean + law.sd * from);
    return rank > MIN_TAIL && rank < 1 - MIN_TAIL ? [{ from, to: errors.quantile(rank) }] : [];
  });
  const starts = knots.map(({ from }) => from);
  return (error) => {
    const next = countLowest(starts, (start) => start <= error);
    const [left, right] = [knots[Math.max(next - 1, 0)], knots[Math.min(next, knots.length - 1)]];
    const slope = left === right ? 1 : (right.to - left.to) / (right.from - left.from);
    return left.to + slope * (error - left.from);
  };
}

/** Keeps only the forecast's mean and standard deviation, and takes its shape from the past standardised errors. */
function empirical(): Correction {
  const sorted: number[] = [];
  let previous = NaN;
  function errorLaw(): Distribution {
    if (sorted.length >= MIN_ERRORS) return paretoTailedLaw(sorted);
    throw new InputError(
      `${mention('calibrate')} empirical needs ${MIN_ERRORS} past errors, and has ${sorted.length}. Fit on more returns.`,
    );
  }
  return {
    learn(law, value) {
      const isStale = value === 0 && previous === 0;
      previous = value;
      if (isStale) return;
      const error = Math.min(Math.max((value - law.mean) / law.sd, -MAX_ERROR), MAX_ERROR);
      const place = countLowest(sorted, (other) => other < error);
      sorted.splice(place, 0, error);
    },
    current() {
      const errors = errorLaw();
      return (law) => rescaled(errors, law.mean, law.sd);
    },
    mapping: (law) => rankMapping(law, errorLaw()),
    warnings: () => [
      ...(sorted.length < FEW_ERRORS
        ? [`The calibration rests on only ${sorted.length} past errors, so its tails are poorly known.`]
        : []),
      ...(sorted[0] === -MAX_ERROR || sorted.at(-1) === MAX_ERROR
        ? [
            `A past return lay over ${MAX_ERROR} standard deviations from its forecast, and the calibration counts it as ${MAX_ERROR}. Check the data.`,
          ]
        : []),
    ],
  };
}

export const corrections: Record<Calibration, (side: Side) => Correction> = { adaptive, empirical };
