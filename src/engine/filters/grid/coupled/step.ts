// Two factors x1 and x2, in the coordinates of their grid: the sum g = x1 + x2, and the split u = x1 - share g.
//
// A period's data bear on g alone, and so does the shock z that both factors take. The next split is normal given the
// state, and the next sum is normal given the state and the next split. With the right share, the next split carries
// all that the present one says of the next sum, so a step is two moves in one dimension: along u, then along g.

type Pair = [number, number];

/** The variances and the covariance of two variables. */
export interface Covariances {
  first: number;
  second: number;
  cross: number;
}

/** The next x_i is phi_i x_i + pull_i z + noise_i w_i, where z, w_1 and w_2 are independent and standard normal. */
export interface Dynamics {
  phi: Pair;
  pull: Pair;
  noise: Pair;
}

/** A normal variable whose mean is linear in the present split, the present sum and z. */
export interface Move {
  onSplit: number;
  onSum: number;
  onShock: number;
  sd: number;
}

export interface Step {
  split: Move;
  sum: Move & { onNextSplit: number };
}

/** Below this ratio of the sum's deviation given the split to its own, the grid would need too many cells. */
const MIN_INDEPENDENCE = 0.35;

/** The share that makes a step two moves, unless the split is then nearly the sum, as it can be with phi2 below zero. */
export function chooseShare({ phi, noise }: Dynamics): number {
  const [first, second] = noise.map((sd) => sd * sd);
  const share = (phi[1] * first) / (phi[1] * first + phi[0] * second);
  const independence = 1 / Math.sqrt((first + second) * (share ** 2 / first + (1 - share) ** 2 / second));
  return independence > MIN_INDEPENDENCE ? share : first / (first + second);
}

/** The step in which the factors have these covariances about phi x + pull z. */
export function stepOf(share: number, phi: Pair, pull: Pair, { first, second, cross }: Covariances): Step {
  const splitVariance = (1 - share) ** 2 * first - 2 * share * (1 - share) * cross + share ** 2 * second;
  const onNextSplit = ((1 - share) * (first + cross) - share * (second + cross)) / splitVariance;
  /** The mean of a x1 + b x2 a period later. */
  const mean = (a: number, b: number): Omit<Move, 'sd'> => ({
    onSplit: a * phi[0] - b * phi[1],
    onSum: a * phi[0] * share + b * phi[1] * (1 - share),
    onShock: a * pull[0] + b * pull[1],
  });
  return {
    split: { ...mean(1 - share, -share), sd: Math.sqrt(splitVariance) },
    sum: {
      ...mean(1 - onNextSplit * (1 - share), 1 + onNextSplit * share),
      onNextSplit,
      sd: Math.sqrt((first * second - cross * cross) / splitVariance),
    },
  };
}

/** The same step, with the split and the sum counted in cells of these sizes. */
export function inCells({ split, sum }: Step, splitSpacing: number, sumSpacing: number): Step {
  const scaled = ({ onSplit, onSum, onShock, sd }: Move, spacing: number): Move => ({
    onSplit: (onSplit * splitSpacing) / spacing,
    onSum: (onSum * sumSpacing) / spacing,
    onShock: onShock / spacing,
    sd: sd / spacing,
  });
  return {
    split: scaled(split, splitSpacing),
    sum: { ...scaled(sum, sumSpacing), onNextSplit: (sum.onNextSplit * splitSpacing) / sumSpacing },
  };
}
