import { panicParameters, slotsOf } from '../../src/engine/models/panic-factor-sv/parameters.ts';
import { shapeOf } from '../../src/engine/models/panic-factor-sv/shape.ts';
import { simulatePanics } from '../../src/engine/models/panic-factor-sv/simulate.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { sampleOf } from './samples.js';

export const MODEL = 'panic-factor-sv';

/** The shape and the parameters that these named values give. */
export function panicModel(options, names, values) {
  const shape = shapeOf(options, names.length);
  return { shape, parameters: panicParameters(shape, slotsOf(options, names), ({ name }) => values[name]) };
}

const RANGES = {
  loadings: [-0.6, 1.6],
  noise: [0.4, 1.2],
  mu: [-0.3, 1.2],
  phi: [0.3, 0.9],
  sigma: [0.3, 0.6],
  premium: [-0.3, 0.3],
  stay: [0.6, 0.95],
};

/** Plausible parameters at random, and a sample drawn from them. */
export function panicCase({ series, factors = 1, maxPanicking = 2, length, seed = 1 }) {
  const random = Random.from('panic case', seed);
  const options = { factors, maxPanicking };
  const names = Array.from({ length: series }, (_, i) => `y${i + 1}`);
  const within = ([low, high]) => low + (high - low) * random.uniform();
  const fixed = Object.fromEntries(
    slotsOf(options, names).map(({ name, family }) => [name, within(RANGES[family])]),
  );
  const { shape, parameters } = panicModel(options, names, fixed);
  const truth = simulatePanics(shape, parameters, length, random);
  return { options, fixed, shape, parameters, truth, sample: sampleOf(...truth.returns) };
}
