/** A mixture of normal laws that stands in for the law of log z^2. */
export interface NormalMixture {
  weights: number[];
  means: number[];
  variances: number[];
}

export const MIXTURES: Record<string, NormalMixture> = {
  // Kim, Shephard and Chib (1998), whose means leave out that of log z^2.
  7: {
    weights: [0.0073, 0.10556, 0.00002, 0.04395, 0.34001, 0.24566, 0.2575],
    means: [-10.12999, -3.97281, -8.56686, 2.77786, 0.61942, 1.79518, -1.08819].map((mean) => mean - 1.2704),
    variances: [5.79596, 2.61369, 5.1795, 0.16735, 0.64009, 0.34023, 1.26261],
  },
  // Omori, Chib, Shephard and Nakajima (2007).
  10: {
    weights: [0.00609, 0.04775, 0.13057, 0.20674, 0.22715, 0.18842, 0.12047, 0.05591, 0.01575, 0.00115],
    means: [1.92677, 1.34744, 0.73504, 0.02266, -0.85173, -1.97278, -3.46788, -5.55246, -8.68384, -14.65],
    variances: [0.11265, 0.17788, 0.26768, 0.40611, 0.62699, 0.98583, 1.57469, 2.54498, 4.16591, 7.33342],
  },
};
