// What the series and tables of a result are. Stored results hold only their names, so the rest is looked up here.
// A name without an entry is charted, tabulated and exported in the plainest way.
import type { FitResult, ResultTable, TimeSeries } from './result.ts';

/** The tabs of a fit's dashboard, and the headings of its report, that it has only if it has series for them. */
export const topics = {
  factors: { title: 'Factors' },
  panics: {
    title: 'Panics',
    remark:
      'A series in panic moves with a second, panic factor. Before any data each has its prior level, so only the distance from that line is evidence.',
  },
  learning: {
    title: 'Learning',
    remark: 'What was known on each date, from the data so far.',
    leadsWithFilteredVolatility: true,
  },
} satisfies Record<string, TopicDescription>;

export interface TopicDescription {
  title: string;
  remark?: string;
  leadsWithFilteredVolatility?: true;
}

export type Topic = keyof typeof topics | 'overview' | 'residuals';

export interface Quantity {
  topic: Topic;
  /**
   * A `volatility` is a standard deviation per period, which annualises by the square root of time.
   * The data scatter around a `signal`, and are drawn behind it.
   * The subject of a `coefficient` is a regressor, and its response is the sample's first series.
   */
  role?: 'volatility' | 'signal' | 'coefficient';
  title(subject: string, response: string): string;
  /** Whether it is in the sample's unit. */
  hasUnit?: true;
  /** Its scale in words, where that is not the sample's. */
  scale?: string;
  /** How to read it. */
  remark?: string;
  isWhole?: true;
  fromZero?: true;
  ceiling?: number;
  /** Its charts stand side by side. */
  isSmall?: true;
  probability?: {
    /** The result's table of each subject's probability before any data. */
    priorTable: string;
    /** The series that stands for all subjects together. It comes last, so a column may have the same name. */
    overall: { subject: string; title: string; remark: string };
  };
  /** By default it is exported under its own name, with a row for each date and subject, and its band. */
  export?: { name: string; title: string; layout: 'without-band' | 'column-per-subject' };
}

const quantities = new Map<string, Partial<Quantity>>(
  Object.entries({
    volatility: { role: 'volatility', hasUnit: true, fromZero: true },
    value: { hasUnit: true },
    count: { isWhole: true, fromZero: true },
    level: { role: 'signal', hasUnit: true },
    beta: { role: 'coefficient', title: (regressor, response) => `Beta of ${response} on ${regressor}` },
    'common component': { role: 'signal', hasUnit: true },
    intensity: { role: 'signal', scale: 'expected count per period', fromZero: true },
    alpha: { hasUnit: true },
    'factor share': { ceiling: 1 },
    factor: { topic: 'factors', title: (factor) => factor, scale: 'on the factor’s own scale' },
    'factor volatility': {
      topic: 'factors',
      title: (factor) => `Volatility of ${factor}`,
      scale: 'per period · on the factor’s own scale',
      fromZero: true,
    },
    'log odds': { topic: 'learning', remark: 'Log odds above zero favour a regressor.' },
    'sequential posterior': { topic: 'learning', isSmall: true },
    'effective number': { topic: 'learning', isSmall: true },
    pit: { topic: 'residuals', export: { name: 'pit', title: 'One-step PIT', layout: 'without-band' } },
    'panic probability': {
      topic: 'panics',
      title: (subject) => `Panic of ${subject}`,
      isSmall: true,
      probability: {
        priorTable: 'panic-prior',
        overall: {
          subject: 'any',
          title: 'Probability that any series panics',
          remark: 'high even before any data, since all regimes but one have a panic',
        },
      },
      export: { name: 'panic', title: 'Panic probabilities', layout: 'column-per-subject' },
    },
  } satisfies Record<string, Partial<Quantity>>),
);

export const isVolatility = (series: { quantity: string }): boolean =>
  describeQuantity(series).role === 'volatility';

export const describeQuantity = ({ quantity }: { quantity: string }): Quantity => ({
  topic: 'overview',
  title: (subject) => `${quantity.charAt(0).toUpperCase()}${quantity.slice(1)} of ${subject}`,
  ...quantities.get(quantity),
});

/** What a comparison overlays, in order of preference. Factors have no role, since each model scales and signs its own. */
export const overlaidQuantities = [...quantities].flatMap(([quantity, { role }]) => (role ? [quantity] : []));

/** The quantities whose exports have a layout of their own, in the order in which they are offered. */
export const specialExports = [...quantities].flatMap(([quantity, entry]) =>
  entry.export ? [{ quantity, ...entry.export }] : [],
);

export interface TableDescription {
  topic: Topic;
  /**
   * Each row of `advice` is a sentence, and `evidence` stands under it.
   * A `reference` is only drawn in the charts of a series.
   */
  role?: 'advice' | 'evidence' | 'reference';
  /** `loadings` has a row for each series and factor. The figures in a row of `shares` add up to 1. */
  chart?: 'loadings' | 'shares';
  decimals?: number;
}

const tables = new Map<string, TableDescription>([
  ['factor-advice', { topic: 'factors', role: 'advice' }],
  ['factor-count', { topic: 'factors', role: 'evidence' }],
  ['loadings', { topic: 'factors', chart: 'loadings' }],
  ['variance-explained', { topic: 'factors', chart: 'shares', decimals: 3 }],
  ['eigenvalues', { topic: 'factors' }],
  ['residual-correlations', { topic: 'factors' }],
  ['panic-prior', { topic: 'panics', role: 'reference' }],
]);

export const describeTable = ({ name }: Pick<ResultTable, 'name'>): TableDescription =>
  tables.get(name) ?? { topic: 'overview' };

export const seriesAbout = (topic: Topic, { series }: FitResult): TimeSeries[] =>
  series.filter((one) => describeQuantity(one).topic === topic);

export const tablesAbout = (topic: Topic, result: FitResult): ResultTable[] =>
  result.tables.filter((table) => describeTable(table).topic === topic);

/** Whether `series` stands for all the subjects of its quantity together. */
export function isOverall(series: TimeSeries, all: TimeSeries[]): boolean {
  const overall = describeQuantity(series).probability?.overall.subject;
  return (
    series === all.findLast(({ quantity, subject }) => quantity === series.quantity && subject === overall)
  );
}

/** A fit that follows a signal or a coefficient, and no volatility, has no VaR, whatever its data are. */
export function hasValueAtRisk({ series }: FitResult): boolean {
  const roles = new Set(series.map((one) => describeQuantity(one).role));
  return roles.has('volatility') || !(roles.has('signal') || roles.has('coefficient'));
}
