import { InputError } from '../input-error.ts';
import { mention } from '../mention.ts';
import { Random } from '../numerics/random.ts';
import { findModel } from './catalogue.ts';
import { resolveOptions } from './options.ts';
import { namedSeries } from './shared/returns/pairs.ts';
import { resolveFixed, resolveSeed, type ModelRequest } from './problem.ts';
import type { Model, SimulatedColumn } from './types.ts';

const MAX_LENGTH = 5_000_000;

/** The series of a simulation are those that its parameters name, with made-up ones if they are too few. */
export function simulatedNames(model: Model, fixed: Record<string, number> = {}): string[] {
  const names = model.series.max > 1 ? namedSeries(Object.keys(fixed)) : [];
  if (names.length === 0 && model.series.min === 1) return ['return'];
  for (let i = 1; names.length < model.series.min; i++) if (!names.includes(`y${i}`)) names.push(`y${i}`);
  return names;
}

/** Draws data and true states from a model whose parameters are all fixed. */
export function simulateModel(request: ModelRequest, length: number): SimulatedColumn[] {
  if (!Number.isInteger(length) || length < 1 || length > MAX_LENGTH) {
    throw new InputError(
      `${mention('length')} must be a whole number from 1 to ${MAX_LENGTH}, not "${length}".`,
    );
  }
  const model = findModel(request.model);
  const options = resolveOptions(model.options, request.options ?? {}, `The model ${model.name}`);
  const names = simulatedNames(model, request.fixed);
  const parameters = model.parameters(options, { names, unit: 'percent' });
  const values = resolveFixed(parameters, request.fixed ?? {});
  const missing = parameters.map(({ name }) => name).filter((name) => !(name in values));
  if (missing.length > 0) {
    throw new InputError(
      `A simulation needs a value for every parameter. Add ${mention('fix')} ${missing.map((name) => `${name}=...`).join(',')}`,
    );
  }
  const columns = model.simulate(
    options,
    values,
    length,
    Random.from(resolveSeed(request.seed), 'simulate'),
    names,
  );
  if (!columns.every((column) => column.values.every(Number.isFinite))) {
    throw new InputError('With these parameters the simulated values overflow. Choose less extreme ones.');
  }
  return columns;
}
