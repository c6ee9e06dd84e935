// An error law's log density and normal score as piecewise polynomials, built anew for each trial of its parameters.
// On each side of the law's kink, 1 + scale |error - kink| is cut into four cells an octave, so that the kernel reads a
// cell off a number's bits. A cell holds the polynomials through its Chebyshev points. One that would be off by more
// than about 1e-8, or that few errors reach, holds NaN, and the law itself is asked there.
import { LAW_CELLS, LAW_TERMS } from '../../../kernels/assembly/lib/joint-layout.ts';
import type { ErrorLaw } from '../../../laws/types.ts';
import { normalQuantile } from '../../../numerics/special.ts';

export interface LawTable {
  law: ErrorLaw;
  kink: number;
  /** One over the cells' unit. */
  scale: number;
  /** By side, cell and power: the coefficient of the log density, then that of the score. */
  terms: Float64Array;
}

const CELL_SIZE = 2 * LAW_TERMS;
/** The last cell of a side stands for all errors beyond the table. */
const SIDE_SIZE = CELL_SIZE * (LAW_CELLS + 1);
export const LAW_TABLE_SIZE = 2 * SIDE_SIZE;

/** A side's table ends where the density has fallen below this share of its value at the kink. */
const MIN_LOG_HEIGHT = Math.log(2e-4);
/** The cells' unit, as a share of the lighter side's probability over the density at the kink. A normal law's is 1. */
const UNIT = 0.8;
/** For a cell's last Chebyshev coefficients. Its error is about the next one, which is some twenty times smaller. */
const MAX_LAST_TERMS = 1e-7;

/** From 1 down to -1. */
const POINTS = Array.from({ length: LAW_TERMS }, (_, k) => Math.cos((Math.PI * (k + 0.5)) / LAW_TERMS));

/** For each point, the coefficients of the polynomial that is one there and zero at the others. */
const LAGRANGE = Float64Array.from(
  POINTS.flatMap((own) =>
    POINTS.filter((point) => point !== own).reduce(
      (terms, point) => [...terms, 0].map((term, i) => ((terms[i - 1] ?? 0) - point * term) / (own - point)),
      [1],
    ),
  ),
);

/** The positive half of the Gauss-Legendre rule on four points. */
const GAUSS_NODES = [0.3399810435848563, 0.8611363115940526];
const GAUSS_WEIGHTS = [0.6521451548625461, 0.3478548451374538];

/** The probability between two errors that are close together. It costs far less than a distribution function. */
function probabilityBetween(law: ErrorLaw, from: number, to: number): number {
  const middle = (from + to) / 2;
  const half = Math.abs(to - from) / 2;
  let sum = 0;
  for (let i = 0; i < GAUSS_NODES.length; i++) {
    const step = half * GAUSS_NODES[i];
    sum +=
      GAUSS_WEIGHTS[i] * (Math.exp(law.logDensity(middle - step)) + Math.exp(law.logDensity(middle + step)));
  }
  return half * sum;
}

const innerEdge = (cell: number): number => (1 << (cell >> 2)) * (1 + (cell % 4) / 4) - 1;

/** The coefficient of x^n is 2^(n - 1) times that of the Chebyshev polynomial, for the two highest powers. */
const lastTerms = (terms: Float64Array, at: number): number =>
  (Math.abs(terms[at + CELL_SIZE - 2]) + Math.abs(terms[at + CELL_SIZE - 4]) / 8) / 2 ** (LAW_TERMS - 2);

/** `unit` is negative on the left. Goes inwards, so that each tail probability is the last one and a little more. */
function fillSide(law: ErrorLaw, kink: number, unit: number, hasScores: boolean, terms: Float64Array): void {
  const minLogDensity = law.logDensity(kink) + MIN_LOG_HEIGHT;
  let cells = 0;
  while (cells < LAW_CELLS && law.logDensity(kink + unit * innerEdge(cells)) > minLogDensity) cells++;
  let tail = NaN;
  let previous = NaN;
  for (let cell = cells - 1; cell >= 0; cell--) {
    const at = CELL_SIZE * cell;
    const half = (innerEdge(cell + 1) - innerEdge(cell)) / 2;
    terms.fill(0, at, at + CELL_SIZE);
    for (let k = 0; k < LAW_TERMS; k++) {
      const error = kink + unit * (innerEdge(cell) + half * (1 + POINTS[k]));
      const logDensity = law.logDensity(error);
      let score = 0;
      if (hasScores) {
        if (Number.isNaN(tail)) tail = unit < 0 ? law.cdf(error) : law.survival(error);
        else tail += probabilityBetween(law, previous, error);
        previous = error;
        score = -Math.sign(unit) * normalQuantile(tail);
      }
      for (let power = 0; power < LAW_TERMS; power++) {
        terms[at + 2 * power] += logDensity * LAGRANGE[LAW_TERMS * k + power];
        terms[at + 2 * power + 1] += score * LAGRANGE[LAW_TERMS * k + power];
      }
    }
    if (Math.max(lastTerms(terms, at), lastTerms(terms, at + 1)) < MAX_LAST_TERMS) continue;
    terms.fill(NaN, at, at + CELL_SIZE);
    // A density too rough for the polynomials is too rough for the quadrature.
    tail = NaN;
  }
}

/** Only leverage needs the scores. Without `hasScores` they are zero. */
export function tabulateLaw(law: ErrorLaw, hasScores: boolean): LawTable {
  const { kink = 0 } = law;
  const height = Math.exp(law.logDensity(kink));
  const below = law.cdf(kink);
  const scale = height / (UNIT * Math.min(below, 1 - below));
  const terms = new Float64Array(LAW_TABLE_SIZE).fill(NaN);
  fillSide(law, kink, -1 / scale, hasScores, terms.subarray(0, SIDE_SIZE));
  fillSide(law, kink, 1 / scale, hasScores, terms.subarray(SIDE_SIZE));
  return { law, kink, scale, terms };
}
