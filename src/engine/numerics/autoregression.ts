/** The stationary AR(1) h' = mu + phi (h - mu) + sigma eta. A constant has phi and sigma of zero. */
export interface Autoregression {
  mu: number;
  phi: number;
  sigma: number;
}

export const stationaryDeviation = ({ phi, sigma }: Autoregression): number =>
  sigma / Math.sqrt(1 - phi * phi);

/** The sum of a path's squared shocks sigma eta, with the first value scaled to count as one of them. */
export function squaredShocks({ mu, phi }: Autoregression, path: Float64Array): number {
  let squares = (1 - phi * phi) * (path[0] - mu) ** 2;
  for (let t = 1; t < path.length; t++) {
    const shock = path[t] - mu - phi * (path[t - 1] - mu);
    squares += shock * shock;
  }
  return squares;
}
