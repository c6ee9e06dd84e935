import {
  GridLimit,
  RESOLUTIONS,
  runThrough,
  type Grid,
  type GridFamily,
  type GridState,
  type Resolution,
  type Row,
} from './grid.ts';

/** How far the log-likelihoods of two successive resolutions may differ. The finer one is much nearer the truth. */
const TOLERANCE = 5e-4;

interface Pass<Datum> {
  grid: Grid<Datum>;
  predicted: GridState;
  logLikelihood: number;
}

/**
 * A filter with a coarser twin. When the two disagree, as after a crash that only a far tail of the state explains,
 * it goes through its data again at the next resolution. So its grid depends on no data that it has not been given.
 */
export class CheckedFilter<Datum = number> {
  private readonly family: GridFamily<Datum>;
  private readonly history: Datum[] = [];
  private level = 1;
  private coarse: Pass<Datum>;
  private fine: Pass<Datum>;

  constructor(family: GridFamily<Datum>, data: ArrayLike<Datum> = []) {
    this.family = family;
    for (let t = 0; t < data.length; t++) this.history.push(data[t]);
    this.coarse = this.replay(0);
    this.fine = this.replay(1);
    this.refine();
  }

  get logLikelihood(): number {
    return this.fine.logLikelihood;
  }

  get resolution(): Resolution {
    return RESOLUTIONS[this.level];
  }

  get grid(): Grid<Datum> {
    return this.fine.grid;
  }

  /** The law of the next period's state. Later updates leave it as it is. */
  get predicted(): GridState {
    return this.fine.predicted;
  }

  /** Takes one more period, and returns the law of that period's log-variance. */
  update(datum: Datum): Row[] {
    this.history.push(datum);
    this.step(this.coarse, datum);
    const filtered = this.step(this.fine, datum);
    if (this.agrees()) return this.grid.rows(filtered);
    this.refine();
    const before = this.replay(this.level, this.history.slice(0, -1));
    return before.grid.rows(this.step(before, datum));
  }

  private step(pass: Pass<Datum>, datum: Datum): GridState {
    const { grid } = pass;
    grid.load(pass.predicted);
    pass.logLikelihood += grid.observe(datum);
    const filtered = grid.save();
    if (!Number.isNaN(pass.logLikelihood)) grid.advance(datum);
    pass.predicted = grid.save();
    return filtered;
  }

  private replay(level: number, data = this.history): Pass<Datum> {
    const grid = this.family(RESOLUTIONS[level]);
    grid.start();
    const logLikelihood = runThrough(grid, data);
    return { grid, logLikelihood, predicted: grid.save() };
  }

  private agrees(): boolean {
    return Math.abs(this.fine.logLikelihood - this.coarse.logLikelihood) < TOLERANCE;
  }

  private refine(): void {
    while (!this.agrees()) {
      if (this.level === RESOLUTIONS.length - 1) {
        throw new GridLimit('the data lie so far from what they allow that the finest grids still disagree');
      }
      this.coarse = this.fine;
      this.fine = this.replay(++this.level);
    }
  }
}
