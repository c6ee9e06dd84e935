import type { Grid, GridState, Row } from './grid.ts';

/** Only the law at the start of each such stretch is kept, and the rest computed again, which bounds memory. */
const STRETCH = 256;

/** Visits each period, last first, with the law of its log-variance given all the data. */
export function smooth<Datum>(
  grid: Grid<Datum>,
  data: ArrayLike<Datum>,
  visit: (period: number, law: Row[]) => void,
): void {
  const checkpoints: GridState[] = [];
  grid.start();
  for (let t = 0; t < data.length; t++) {
    if (t % STRETCH === 0) checkpoints.push(grid.save());
    grid.observe(data[t]);
    grid.advance(data[t]);
  }

  let later: GridState | undefined;
  for (let stretch = checkpoints.length - 1; stretch >= 0; stretch--) {
    const from = stretch * STRETCH;
    const to = Math.min(from + STRETCH, data.length);
    const laws: GridState[] = [];
    grid.load(checkpoints[stretch]);
    for (let t = from; t < to; t++) {
      grid.observe(data[t]);
      laws.push(grid.save());
      grid.advance(data[t]);
    }
    for (let t = to - 1; t >= from; t--) {
      const filtered = laws[t - from];
      const { weights } = filtered;
      later = later
        ? grid.retreat(filtered, data[t], data[t + 1], later)
        : { ...filtered, weights: weights.map(() => 1) };
      let sum = 0;
      for (let i = 0; i < weights.length; i++) {
        // A cell that the filter rules out must not set the scale of the others.
        if (weights[i] === 0) later.weights[i] = 0;
        sum += weights[i] *= later.weights[i];
      }
      for (let i = 0; i < weights.length; i++) weights[i] /= sum;
      visit(t, grid.rows(filtered));
    }
  }
}
