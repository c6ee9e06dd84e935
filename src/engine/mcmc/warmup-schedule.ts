/** Where the windows of warm-up end, as shares of its length. Early ones are short, to leave a poor start quickly. */
const WINDOW_ENDS = [0.01, 0.02, 0.04, 0.08, 0.15, 0.3, 0.5, 1];

/** Whether a sampler should retune itself after this iteration. */
export function endsWindow(iteration: number, warmup: number): boolean {
  return WINDOW_ENDS.some((share) => Math.ceil(share * warmup) === iteration + 1);
}
