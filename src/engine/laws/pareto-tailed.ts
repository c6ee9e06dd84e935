// A smooth law for a sample of standardised errors, after McNeil and Frey (2000). Between the 10% and 90% points its
// quantile function is a monotone cubic through the sample's deciles. Beyond them the tails are generalised Pareto.
import { normalQuantile } from '../numerics/special.ts';
import { quantile as sampleQuantile, variance } from '../numerics/statistics.ts';
import type { Distribution } from './distribution.ts';
import { countLowest } from './empirical.ts';
import { hermite } from './tails.ts';

/** The probability of each tail, and of each piece between them. */
const PIECE = 0.1;
const NORMAL_DECILES = Array.from({ length: 9 }, (_, i) => normalQuantile((i + 1) * PIECE));
const NORMAL_MEAN_EXCESS = 0.4734;
/** A normal law counts for this many errors, which steadies a short sample and keeps tied deciles apart. */
const NORMAL_ERRORS = 10;
/** The shape of a tail is drawn towards a usual one, which counts for this many errors in the tail. */
const USUAL_SHAPE = { shape: 0.1, errors: 20 };
/** A negative shape would rule out some returns, and from 0.5 the variance is infinite. */
const [MIN_SHAPE, MAX_SHAPE] = [0.001, 0.4];
const BISECTIONS = 50;
/** Gauss-Legendre on (0, 1), which is exact for the square of a cubic. */
const GAUSS_RULE = [
  [0.06943184420297371, 0.17392742256872692],
  [0.33000947820757187, 0.32607257743127305],
  [0.6699905217924281, 0.32607257743127305],
  [0.9305681557970262, 0.17392742256872692],
];

/** The law of the distance beyond a threshold. */
interface Tail {
  scale: number;
  shape: number;
}

const survival = ({ scale, shape }: Tail, excess: number): number =>
  Math.exp(-Math.log1p((shape * excess) / scale) / shape);
const logTailDensity = ({ scale, shape }: Tail, excess: number): number =>
  -(1 + 1 / shape) * Math.log1p((shape * excess) / scale) - Math.log(scale);
const excessAt = ({ scale, shape }: Tail, beyond: number): number =>
  (scale * Math.expm1(-shape * Math.log(beyond))) / shape;
/** The mean of the excesses that are larger than this one. */
const meanBeyond = ({ scale, shape }: Tail, excess: number): number => (excess + scale) / (1 - shape);
const meanSquare = ({ scale, shape }: Tail): number => (2 * scale * scale) / ((1 - shape) * (1 - 2 * shape));

/** By probability-weighted moments (Hosking and Wallis 1987), from excesses in descending order. It keeps their mean. */
function fitTail(excesses: number[], blend: (own: number, normal: number) => number): Tail {
  const count = excesses.length;
  let [mean, weighted] = [0, 0];
  excesses.forEach((excess, rank) => {
    mean += excess / count;
    weighted += (excess * (rank + 0.35)) / count ** 2;
  });
  const own = mean > 2 * weighted ? Math.max(2 - mean / (mean - 2 * weighted), -1) : USUAL_SHAPE.shape;
  const drawn = (count * own + USUAL_SHAPE.errors * USUAL_SHAPE.shape) / (count + USUAL_SHAPE.errors);
  const shape = Math.min(Math.max(drawn, MIN_SHAPE), MAX_SHAPE);
  return { shape, scale: blend(mean, NORMAL_MEAN_EXCESS) * (1 - shape) };
}

class ParetoTailed implements Distribution {
  readonly mean: number;
  readonly sd: number;
  private readonly deciles: number[];
  /** Of the quantile function at each decile, over one piece. */
  private readonly slopes: number[];
  private readonly lower: Tail;
  private readonly upper: Tail;

  constructor(deciles: number[], lower: Tail, upper: Tail) {
    this.deciles = deciles;
    this.lower = lower;
    this.upper = upper;
    const rises = deciles.slice(1).map((decile, i) => decile - deciles[i]);
    // Slopes below three times the rise keep a cubic monotone (Fritsch and Carlson 1980).
    this.slopes = deciles.map((_, i) => {
      if (i === 0) return Math.min(lower.scale, 2.5 * rises[0]);
      if (i === rises.length) return Math.min(upper.scale, 2.5 * rises[i - 1]);
      return 2 / (1 / rises[i - 1] + 1 / rises[i]);
    });
    const [first, last] = [deciles[0], deciles[rises.length]];
    const [below, above] = [meanBeyond(lower, 0), meanBeyond(upper, 0)];
    const tailSquares =
      first * (first - 2 * below) + meanSquare(lower) + last * (last + 2 * above) + meanSquare(upper);
    this.mean = PIECE * (first - below + this.integral(rises.length, 1) + last + above);
    this.sd = Math.sqrt(PIECE * (tailSquares + this.integral(rises.length, 2)) - this.mean ** 2);
  }

  private within(piece: number, share: number): number {
    const { deciles, slopes } = this;
    return hermite(deciles[piece], deciles[piece + 1], slopes[piece], slopes[piece + 1], share);
  }

  /** Of a power of the quantile, over this many pieces from the first decile. */
  private integral(pieces: number, power: 1 | 2): number {
    let sum = 0;
    for (let piece = 0; piece < pieces; piece++) {
      const width = Math.min(pieces - piece, 1);
      for (const [node, weight] of GAUSS_RULE)
        sum += width * weight * this.within(piece, node * width) ** power;
    }
    return sum;
  }

  private locate(value: number): { piece: number; share: number } {
    const piece = countLowest(this.deciles, (decile) => decile <= value) - 1;
    let share = 0.5;
    for (let step = 0, move = 0.25; step < BISECTIONS; step++, move /= 2)
      share += this.within(piece, share) < value ? move : -move;
    return { piece, share };
  }

  private get last(): number {
    return this.deciles[this.deciles.length - 1];
  }

  cdf(value: number): number {
    if (value < this.deciles[0]) return PIECE * survival(this.lower, this.deciles[0] - value);
    if (value >= this.last) return 1 - PIECE * survival(this.upper, value - this.last);
    const { piece, share } = this.locate(value);
    return PIECE * (1 + piece + share);
  }

  logDensity(value: number): number {
    const { deciles, slopes } = this;
    if (value < deciles[0]) return Math.log(PIECE) + logTailDensity(this.lower, deciles[0] - value);
    if (value >= this.last) return Math.log(PIECE) + logTailDensity(this.upper, value - this.last);
    const { piece, share: x } = this.locate(value);
    const slope =
      6 * x * (1 - x) * (deciles[piece + 1] - deciles[piece]) +
      (1 - x) * (1 - 3 * x) * slopes[piece] +
      x * (3 * x - 2) * slopes[piece + 1];
    return Math.log(PIECE / slope);
  }

  quantile(probability: number): number {
    const pieces = probability / PIECE - 1;
    if (pieces < 0) return this.deciles[0] - excessAt(this.lower, probability / PIECE);
    if (pieces >= this.deciles.length - 1) return this.last + excessAt(this.upper, (1 - probability) / PIECE);
    return this.within(Math.floor(pieces), pieces % 1);
  }

  tailMean(probability: number): number {
    const [first] = this.deciles;
    const pieces = probability / PIECE - 1;
    if (pieces < 0) return first - meanBeyond(this.lower, first - this.quantile(probability));
    if (pieces < this.deciles.length - 1)
      return (PIECE * (first - meanBeyond(this.lower, 0) + this.integral(pieces, 1))) / probability;
    const above = this.last + meanBeyond(this.upper, this.quantile(probability) - this.last);
    return (this.mean - (1 - probability) * above) / probability;
  }

  negated(): Distribution {
    return new ParetoTailed(this.deciles.map((decile) => -decile).reverse(), this.upper, this.lower);
  }
}

/** Takes ten or more errors in ascending order. */
export function paretoTailedLaw(sorted: number[]): Distribution {
  const normalShare = NORMAL_ERRORS / (NORMAL_ERRORS + sorted.length);
  const sd = Math.sqrt(variance(sorted)) || 1;
  const blend = (own: number, normal: number): number => (1 - normalShare) * own + normalShare * sd * normal;
  const own = NORMAL_DECILES.map((_, i) => sampleQuantile(sorted, (i + 1) * PIECE));
  const count = Math.ceil((sorted.length - 1) * PIECE);
  const lower = sorted.slice(0, count).map((error) => own[0] - error);
  const upper = sorted.slice(-count).map((error) => error - own[own.length - 1]);
  return new ParetoTailed(
    own.map((decile, i) => blend(decile, NORMAL_DECILES[i])),
    fitTail(lower, blend),
    fitTail(upper.reverse(), blend),
  );
}
