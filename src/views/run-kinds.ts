// The kinds of run, as every layer knows them. A kind's own options go under its name in requests, specs and run
// files; a fit has none. What a kind computes and stores is its row in workspace/runs/kinds/.
import { z } from 'zod';
import type { Purpose } from '../engine/models/problem.ts';
import type { Model } from '../engine/models/types.ts';
import type { BacktestOptions } from '../engine/risk/backtest-types.ts';
import { backtestRequestSchema } from '../engine/risk/options.ts';

const backtestChoicesSchema = z.strictObject({
  testFrom: z.union([z.string(), z.number().transform(String)]).optional(),
  ...backtestRequestSchema.shape,
});

export interface RunKindFacts {
  /** Its name as a heading or as a verb: "Fit", "Fit each series". */
  label: string;
  /** What the command of its name does. */
  description: string;
  /** Its own options, as a user may write them. */
  options?: z.ZodType;
  /** Chooses the defaults of a method's settings. */
  purpose: Purpose;
  suits(model: Pick<Model, 'observes'>): boolean;
  /** The screen that lists it. */
  home: { name: string; label: string };
  rerunLabel: string;
  /** Set where its parameters are not those of one fit to the whole sample. */
  partialFit?: { title: string; note: string };
  /** Several runs of it can be scored on the periods that all of them forecast. */
  hasTestPeriod?: boolean;
}

const rows = {
  fit: {
    label: 'Fit',
    description: 'Fit a model and store the run',
    purpose: 'fit',
    suits: () => true,
    home: { name: 'runs', label: 'Runs' },
    rerunLabel: 'Change and refit',
  },
  backtest: {
    label: 'Backtest',
    description:
      'Forecast VaR and ES walking forward, test them, trade a portfolio of several series, and store the run',
    options: backtestChoicesSchema,
    purpose: 'backtest',
    suits: ({ observes }) => observes === 'returns',
    home: { name: 'risk', label: 'Risk' },
    rerunLabel: 'Change and rerun',
    partialFit: { title: 'Parameters of the last fit', note: 'A backtest shows its last fit.' },
    hasTestPeriod: true,
  },
} satisfies Record<string, RunKindFacts>;

/** Each kind's own options with every default written out, as a stored spec has them. */
export interface SettledOptions {
  backtest?: BacktestOptions & { testFrom: string };
}

export type RunKind = keyof typeof rows;
export const runKinds: Record<RunKind, RunKindFacts> = rows;
export const runKindNames = Object.keys(rows) as RunKind[];

type KindWithOptions = keyof SettledOptions;
const kindsWithOptions = runKindNames.filter((kind) => runKinds[kind].options) as KindWithOptions[];

/** The keys that the kinds add to the schema of a request or a spec. */
export const kindOptionsShape = Object.fromEntries(
  kindsWithOptions.map((kind) => [kind, rows[kind].options.optional()]),
) as { [Kind in KindWithOptions]: z.ZodOptional<(typeof rows)[Kind]['options']> };
export type KindOptions = z.infer<z.ZodObject<typeof kindOptionsShape>>;

type Holder = { kind?: RunKind } & Partial<Record<KindWithOptions, object>>;

/** The kind that a request or a spec names, or whose options it has. */
export const runKindOf = (holder: Holder): RunKind =>
  kindsWithOptions.find((kind) => holder.kind === kind || holder[kind]) ?? 'fit';

/** What a request or a spec has under the name of its kind, still under that name. */
export function kindOptionsOf<Own extends Holder>(holder: Own): Pick<Own, KindWithOptions> {
  return Object.fromEntries(
    kindsWithOptions.flatMap((kind) => (holder[kind] ? [[kind, holder[kind]]] : [])),
  ) as Pick<Own, KindWithOptions>;
}

/** The options for a new run of this kind: those that `holder` has for it, or else none yet. */
export function startingOptions(kind: RunKind, holder: KindOptions = {}): KindOptions {
  return Object.fromEntries(
    kindsWithOptions.map((other) => [other, other === kind ? (holder[other] ?? {}) : undefined]),
  );
}
