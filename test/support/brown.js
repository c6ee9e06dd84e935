import { referenceCases } from './reference.js';
import { realSample } from './samples.js';

/** Brown's Table 1 on his sector funds, with the answers of an exact filter. Absent without the reference material. */
export const [brownCase] = referenceCases('reference', 'panic.json');

export const TRAINING_WEEKS = 100;

const flag = (name) => brownCase.args.split(`--${name} `)[1].split(' ')[0];

export const brownEstimates = () =>
  Object.fromEntries(
    flag('fix')
      .split(',')
      .map((pair) => [pair.split('=')[0], Number(pair.split('=')[1])]),
  );

export const brownSelection = () => ({
  columns: flag('columns').split(','),
  ...Object.fromEntries(['values', 'returns', 'unit', 'from', 'to'].map((name) => [name, flag(name)])),
});

export const firstPeriods = (sample, count) => ({
  ...sample,
  values: sample.values.map((values) => values.slice(0, count)),
});

export const brownSample = () => realSample(brownCase.data, brownSelection());
