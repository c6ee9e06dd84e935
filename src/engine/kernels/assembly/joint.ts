// The hot loops of the joint sampler.
export { useCovariates, useNoise, useParameters, useSeries } from './lib/joint-context';
export { copyPeriods, evaluate, expand, rescale, total, writeVolatility } from './lib/joint-density';
export {
  factorBlock,
  factorPath,
  levelInformation,
  levelPrecision,
  takeRoots,
  unwhiten,
  whiten,
} from './lib/joint-gaussian';
export { spreadMixing, updateMixing } from './lib/joint-mixing';
export { fillNormals, fillUniforms } from './lib/random';
