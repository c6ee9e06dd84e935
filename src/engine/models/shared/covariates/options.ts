// The extensions of Miller Lira (2012, chapter 3): regressors (Model 1), measures (Model 2) and an estimated mean.
import { namedColumns } from '../../options.ts';
import type { OptionDefinition, Options } from '../../types.ts';

export const columnOptions: OptionDefinition[] = [
  {
    name: 'measures',
    label: 'Measures',
    help: 'Columns that measure each period’s variance with noise, such as realized variance or the VIX. Usually the better way to use them.',
    type: 'columns',
  },
  {
    name: 'exog',
    label: 'Regressors (exog)',
    help: 'Positive columns, such as realized variance or the VIX, whose logarithms move the next period’s log-variance.',
    type: 'columns',
  },
  {
    name: 'annualPercent',
    label: 'Annual percent',
    help: 'Those of the measures and regressors that are volatilities in percent a year, as the VIX is. They are turned into variances per period.',
    type: 'columns',
    among: ['measures', 'exog'],
  },
];

/** The same, for a model that takes no regressors. */
export const measureOptions: OptionDefinition[] = columnOptions
  .filter(({ name }) => name !== 'exog')
  .map((option) => ('among' in option ? { ...option, among: ['measures'] } : option));

export const regressorNames = (options: Options): string[] => namedColumns(options, 'exog');
export const measureNames = (options: Options): string[] => namedColumns(options, 'measures');
export const estimatesMean = ({ mean }: Options): boolean => mean === 'constant' || mean === 'ar1';

export const isExtended = (options: Options): boolean =>
  estimatesMean(options) || options.range === true || namedColumns(options, 'exog', 'measures').length > 0;
