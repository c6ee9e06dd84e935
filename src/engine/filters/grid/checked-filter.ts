import {
  GridLimit,
  RESOLUTIONS,
  runThrough,
  withinLimits,
  type Grid,
  type GridFamily,
  type GridState,
  type Resolution,
  type Row,
} from './grid.ts';

/** How far the log-likelihoods of two successive resolutions may differ. The finer one is much nearer the truth. */
const TOLERANCE = 2e-4;

interface Pass<Datum> {
  grid: Grid<Datum>;
  predicted: GridState;
  logLikelihood: number;
}

/** A coarse grid that has lost the state can run into a limit where a finer one would not. */
type Attempt<Datum> = Pass<Datum> | GridLimit;

const tooFar = (): GridLimit =>
  new GridLimit('the data lie so far from what they allow that the finest grids still disagree');

function step<Datum>(
  { grid, predicted, logLikelihood }: Pass<Datum>,
  datum: Datum,
): Pass<Datum> & { filtered: GridState } {
  grid.load(predicted);
  const logDensity = grid.observe(datum);
  if (Number.isNaN(logDensity)) throw tooFar();
  const filtered = grid.save();
  grid.advance(datum);
  return { grid, predicted: grid.save(), logLikelihood: logLikelihood + logDensity, filtered };
}

function agree<Datum>(coarse: Attempt<Datum>, fine: Pass<Datum>): coarse is Pass<Datum> {
  return !(coarse instanceof GridLimit) && Math.abs(fine.logLikelihood - coarse.logLikelihood) < TOLERANCE;
}

/**
 * A filter with a coarser twin. When the two disagree, as after a crash that only a far tail of the state explains,
 * it goes through its data again at the next resolution. So its grid depends on no data that it has not been given.
 */
export class CheckedFilter<Datum = number> {
  readonly family: GridFamily<Datum>;
  private readonly history: Datum[];
  private level = 0;
  private passes: { coarse: Pass<Datum>; fine: Pass<Datum> };

  constructor(family: GridFamily<Datum>, data: ArrayLike<Datum> = []) {
    this.family = family;
    this.history = Array.from(data);
    this.passes = this.refine(withinLimits(() => this.replay(this.history)));
  }

  get logLikelihood(): number {
    return this.passes.fine.logLikelihood;
  }

  get resolution(): Resolution {
    return RESOLUTIONS[this.level];
  }

  get grid(): Grid<Datum> {
    return this.passes.fine.grid;
  }

  /** The law of the next period's log-variance. Later updates leave it as it is. */
  predicted(): Row[] {
    return this.grid.rows(this.passes.fine.predicted);
  }

  /** Takes one more period, and returns the law of that period's log-variance. */
  update(datum: Datum): Row[] {
    this.history.push(datum);
    const coarse = withinLimits(() => step(this.passes.coarse, datum));
    const fine = withinLimits(() => step(this.passes.fine, datum));
    if (!(fine instanceof GridLimit) && agree(coarse, fine)) {
      this.passes = { coarse, fine };
      return fine.grid.rows(fine.filtered);
    }
    this.passes = this.refine(fine);
    return this.grid.rows(step(this.replay(this.history.slice(0, -1)), datum).filtered);
  }

  private replay(data: Datum[]): Pass<Datum> {
    const grid = this.family(this.resolution);
    grid.start();
    const logLikelihood = runThrough(grid, data);
    if (Number.isNaN(logLikelihood)) throw tooFar();
    return { grid, logLikelihood, predicted: grid.save() };
  }

  /** Goes up from the attempt at the present level until two in a row agree. */
  private refine(attempt: Attempt<Datum>): { coarse: Pass<Datum>; fine: Pass<Datum> } {
    while (this.level < RESOLUTIONS.length - 1) {
      this.level++;
      const fine = withinLimits(() => this.replay(this.history));
      if (!(fine instanceof GridLimit) && agree(attempt, fine)) return { coarse: attempt, fine };
      attempt = fine;
    }
    throw attempt instanceof GridLimit ? attempt : tooFar();
  }
}
