// A fit's correlations. They grow with the square of the series, so they are stored and read in blocks of periods.
import { InputError } from '../../engine/input-error.ts';
import type { Correlations } from '../../engine/result.ts';
import type { Part } from '../jobs/types.ts';
import type { Workspace } from '../workspace.ts';
import type { RunStore } from './rows.ts';
import type { CorrelationMatrix, CorrelationPath } from './types.ts';

const VALUES_PER_BLOCK = 200_000;

export interface CorrelationLayout {
  timing: Correlations['timing'];
  pairs: number;
  periods: number;
  periodsPerBlock: number;
}

export function correlationParts({ timing, values }: Correlations, series: number): Part[] {
  const pairs = (series * (series - 1)) / 2;
  const periodsPerBlock = Math.ceil(VALUES_PER_BLOCK / pairs);
  const layout: CorrelationLayout = { timing, pairs, periods: values.length / pairs, periodsPerBlock };
  const size = periodsPerBlock * pairs;
  const blocks = Array.from({ length: Math.ceil(values.length / size) }, (_, position) => ({
    name: 'correlations',
    position,
    content: values.subarray(position * size, (position + 1) * size),
  }));
  return [{ name: 'correlation layout', position: 0, content: layout }, ...blocks];
}

/** Absent unless the run is a finished fit of several series. */
export function correlationLayout(runs: RunStore, run: string): CorrelationLayout | undefined {
  return runs.resultPart(run, 'correlation layout', 0);
}

function requireLayout(runs: RunStore, run: string): CorrelationLayout {
  const layout = correlationLayout(runs, run);
  if (layout) return layout;
  throw new InputError(`The run ${run} has no correlations. Only a finished fit of several series has.`);
}

function readBlock(runs: RunStore, run: string, position: number): Float32Array {
  const block = runs.resultPart<Float32Array>(run, 'correlations', position);
  if (!block) throw new Error(`The run ${run} was deleted while it was being read.`);
  return block;
}

export function* correlationBlocks(
  runs: RunStore,
  run: string,
): Generator<{ firstPeriod: number; values: Float32Array }> {
  const { periods, periodsPerBlock } = requireLayout(runs, run);
  for (let position = 0; position * periodsPerBlock < periods; position++) {
    yield { firstPeriod: position * periodsPerBlock, values: readBlock(runs, run, position) };
  }
}

/** All of them in one array, as the method returned them. */
export function storedCorrelations(runs: RunStore, run: string): Correlations | undefined {
  const layout = correlationLayout(runs, run);
  if (!layout) return undefined;
  const { timing, pairs, periods } = layout;
  const values = new Float32Array(pairs * periods);
  for (const block of correlationBlocks(runs, run)) values.set(block.values, block.firstPeriod * pairs);
  return { timing, values };
}

/** `period` counts from 0. */
export function correlationMatrix(
  { store: { runs } }: Workspace,
  run: string,
  period: number,
): CorrelationMatrix {
  const { timing, pairs, periods, periodsPerBlock } = requireLayout(runs, run);
  if (!Number.isInteger(period) || period < 0 || period >= periods) {
    throw new InputError(`The period must be a whole number from 0 to ${periods - 1}, not "${period}".`);
  }
  const start = (period % periodsPerBlock) * pairs;
  const block = readBlock(runs, run, Math.floor(period / periodsPerBlock));
  return { timing, period, values: block.slice(start, start + pairs) };
}

function pairIndex(columns: string[], pair: [string, string]): number {
  const [i, j] = pair.map((name) => columns.indexOf(name)).sort((a, b) => a - b);
  if (i < 0 || i === j) throw new InputError(`A pair is two different series among ${columns.join(', ')}.`);
  return i * columns.length - (i * (i + 1)) / 2 + j - i - 1;
}

export function correlationPath(
  { store: { runs } }: Workspace,
  run: string,
  pair: [string, string],
): CorrelationPath {
  const { timing, pairs, periods } = requireLayout(runs, run);
  const index = pairIndex(runs.get(run).summary.columns, pair);
  const [own, average] = [new Float64Array(periods), new Float64Array(periods)];
  for (const { firstPeriod, values } of correlationBlocks(runs, run)) {
    for (let start = 0, t = firstPeriod; start < values.length; start += pairs, t++) {
      let sum = 0;
      for (let k = 0; k < pairs; k++) sum += values[start + k];
      own[t] = values[start + index];
      average[t] = sum / pairs;
    }
  }
  return { timing, pair, values: own, ...(pairs > 1 && { average }) };
}
