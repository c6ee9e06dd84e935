import { readFileSync } from 'node:fs';
import { readFile } from '../../src/data/read-file.ts';
import { select } from '../../src/data/selection.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { referencePath } from './reference.js';

export const sampleOf = (...series) => ({
  names: series.map((_, index) => `y${index + 1}`),
  values: series.map((values) => Float64Array.from(values)),
  unit: 'percent',
  periodsPerYear: 252,
});

export function simulatedSample(length, { fixed, ...request } = {}) {
  const columns = simulateModel({ ...request, fixed: { mu: 0, phi: 0.95, sigma: 0.25, ...fixed } }, length);
  return sampleOf(columns[0].values);
}

/** A selection from one of the reference material's data files. */
export async function realSample(file, selection) {
  const { table } = await readFile(readFileSync(referencePath('data', file)), file, {});
  return select(table, selection).sample;
}
