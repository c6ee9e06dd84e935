/** Recent progress only, because a run's speed changes as others start and end. */
const WINDOW_SECONDS = 20;
const MIN_SPAN_SECONDS = 0.9;

export class TimeLeft {
  readonly #history: { seconds: number; fraction: number }[] = [];

  /** Notes the progress at this time, and estimates the seconds left once there is a pace to go by. */
  estimate(seconds: number, fraction: number): number | undefined {
    const history = this.#history;
    if (fraction > (history.at(-1)?.fraction ?? 0)) history.push({ seconds, fraction });
    while (history.length > 2 && history[1].seconds < seconds - WINDOW_SECONDS) history.shift();
    if (history.length < 2 || seconds - history[0].seconds < MIN_SPAN_SECONDS) return undefined;
    return ((1 - fraction) * (seconds - history[0].seconds)) / (fraction - history[0].fraction);
  }
}
