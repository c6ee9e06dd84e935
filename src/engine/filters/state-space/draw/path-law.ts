/** The law of the whole path of states given the data, as a linear map from independent standard normal noise. */
export interface PathLaw {
  /** How many normal values one path takes. */
  noiseLength: number;
  /** Fills `path`, period after period. Zero noise gives the mean, and negated noise the antithetic path. */
  pathFromNoise(noise: Float64Array, path: Float64Array): void;
  /** The log density of the data, with the states integrated out. */
  logLikelihood(): number;
}
