// The hot loops of the joint sampler.
export { useCovariates, useNoise, useParameters, useSeries } from './lib/joint-context';
export { copyPeriods, evaluate, evaluateTabulated, expand, total } from './lib/joint-density';
export { factorPath, levelInformation, levelPrecision } from './lib/joint-gaussian';
export { lookUpLaw } from './lib/joint-law';
export { spreadMixing, updateMixing } from './lib/joint-mixing';
export { expandAtNodes, placeNode } from './lib/joint-nodes';
export { bridge, startPath, unwhiten, whiten } from './lib/joint-path';
export { addRange, useRange } from './lib/joint-range';
export { rescale, writeVolatility } from './lib/joint-scale';
export { fillNormals, fillUniforms } from './lib/random';
