// The hot loops of the joint sampler.
export { useCovariates, useNoise, useParameters, useSeries } from './lib/joint-context';
export { copyPeriods, evaluate, expand, total } from './lib/joint-density';
export { factorPath, levelInformation, levelPrecision } from './lib/joint-gaussian';
export { spreadMixing, updateMixing } from './lib/joint-mixing';
export { bridge, startPath, unwhiten, whiten } from './lib/joint-path';
export { rescale, writeVolatility } from './lib/joint-scale';
export { fillNormals, fillUniforms } from './lib/random';
