// How fast this machine is, beside the one on which the methods' `cost` was measured.

/** One round of `work` on that machine. */
const REFERENCE_SECONDS = 0.0007;
const ROUNDS = 12;
const SIZE = 16;
const PRODUCTS = 60;

/** Small matrix products and exponentials, as in a filter or a sampler. */
function work(matrix: Float64Array): void {
  for (let product = 0; product < PRODUCTS; product++) {
    for (let cell = 0; cell < SIZE * SIZE; cell++) {
      let sum = 0;
      for (let k = 0; k < SIZE; k++)
        sum += matrix[cell - (cell % SIZE) + k] * matrix[k * SIZE + (cell % SIZE)];
      matrix[cell] = Math.exp(-sum / SIZE);
    }
  }
}

let measured: number | undefined;

/** Above one on a slower machine. The quickest round counts: others were interrupted, or not yet compiled. */
export function slowness(): number {
  const matrix = new Float64Array(SIZE * SIZE).fill(0.5);
  const round = (): number => {
    const start = performance.now();
    work(matrix);
    return (performance.now() - start) / 1000;
  };
  return (measured ??= Math.min(...Array.from({ length: ROUNDS }, round)) / REFERENCE_SECONDS);
}
