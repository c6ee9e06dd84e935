import { InputError } from '../input-error.ts';
import { mention } from '../mention.ts';
import type { Model, Sample } from './types.ts';

/** Returns computed from prices that grow at a fixed rate differ only by rounding. */
const CONSTANT_TOLERANCE = 1e-9;
/** Beyond these sizes, squares and their products leave the range of floating point. */
const MAX_VALUE = 1e50;
const MIN_SPREAD = 1e-50;

function checkSeries(
  model: Model,
  name: string,
  values: Float64Array,
  noun = model.observes === 'levels' ? 'values' : model.observes,
): void {
  let count = 0;
  let lowest = Infinity;
  let highest = -Infinity;
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    count++;
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
  }
  if (count < model.minObservations) {
    throw new InputError(
      `"${name}" is too short: it has ${count} usable ${noun}, and the model ${model.name} needs at ` +
        `least ${model.minObservations}. Widen the dates or use a longer series.`,
    );
  }
  const size = Math.max(-lowest, highest);
  if (size > MAX_VALUE) {
    throw new InputError(
      `"${name}" holds a value of size ${size}, too large to compute with. Correct or rescale it.`,
    );
  }
  if (highest - lowest <= Math.max(CONSTANT_TOLERANCE * size, MIN_SPREAD)) {
    throw new InputError(
      `"${name}" is constant: all its ${noun} are ${Number(highest.toPrecision(6))}, so there is no ` +
        'variation to model. Choose another column or other dates.',
    );
  }
}

function checkCounts(model: Model, { names, values, unit }: Sample): void {
  if (unit !== undefined) {
    throw new InputError(
      `The model ${model.name} needs counts, but "${names[0]}" was read as prices or returns. If it holds ` +
        `counts, say so with ${mention('values')} counts.`,
    );
  }
  values.forEach((counts, column) => {
    const period = counts.findIndex((count) => count < 0 || count % 1 > 0);
    if (period < 0) return;
    throw new InputError(
      `Value ${period + 1} of "${names[column]}" is ${counts[period]}, but the model ${model.name} needs counts: ` +
        `whole numbers from zero. Correct it, or choose other ${mention('columns')}.`,
    );
  });
}

/** Refuses data that the model cannot be fitted to. */
export function checkSample(model: Model, sample: Sample): void {
  const { min, max } = model.series;
  const count = sample.names.length;
  if (count < min || count > max) {
    const wanted = max === 1 ? 'one series' : `${min} to ${max} series`;
    throw new InputError(
      `The model ${model.name} takes ${wanted}, but the selection has ${count}. Name them with ${mention('columns')}.`,
    );
  }
  if (model.observes === 'returns' && sample.unit === undefined) {
    throw new InputError(
      `The model ${model.name} needs returns, but "${sample.names[0]}" was read as neither prices nor ` +
        `returns. Say what it holds with ${mention('values')} prices or ${mention('values')} returns.`,
    );
  }
  if (model.observes === 'counts') checkCounts(model, sample);
  sample.values.forEach((values, column) => checkSeries(model, sample.names[column], values));
  const { covariates } = sample;
  covariates?.values.forEach((values, column) =>
    checkSeries(model, covariates.names[column], values, 'values'),
  );
}
