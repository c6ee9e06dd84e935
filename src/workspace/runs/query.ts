// Searching, filtering and sorting runs. The screens and the command line ask in the same terms.
import { z } from 'zod';
import { runKindNames } from '../../views/run-kinds.ts';
import type { RunSummary } from './types.ts';

export const listedKinds = [...runKindNames, 'portfolio'] as const;
/** `active` is queued or running. The last three are the verdicts of finished runs. */
export const runStates = [
  ...['active', 'queued', 'running', 'done', 'failed', 'cancelled', 'interrupted'],
  ...['good', 'caution', 'bad'],
] as const;
export const runOrders = ['started', 'name', 'model', 'dataset', 'status', 'periods', 'took'] as const;

export const runQuerySchema = z.object({
  ids: z.array(z.string()).optional(),
  /** The runs of this batch, which are otherwise left out. */
  batch: z.string().optional(),
  /** Words that must all occur, in any case. No character is special. */
  search: z.string().optional(),
  /** A portfolio is a backtest too. */
  kind: z.enum(listedKinds).optional(),
  model: z.string().optional(),
  dataset: z.string().optional(),
  status: z.enum(runStates).optional(),
  /** The deleted runs instead of the others. */
  deleted: z.boolean().optional(),
  /** Times and numbers come largest first, words from A to Z, and statuses with the most pressing first. */
  sort: z.enum(runOrders).optional(),
  reverse: z.boolean().optional(),
  limit: z.int().min(0).optional(),
});

export type RunQuery = z.infer<typeof runQuerySchema>;

export const runChoiceSchema = z.object({
  batch: z.string().optional(),
  chosen: z.array(z.string()).optional(),
});

export type RunChoice = z.infer<typeof runChoiceSchema>;

const folded = (text: string): string => text.normalize('NFKC').toLowerCase();

function searchedText(run: RunSummary): string {
  const { name, note, title, portfolioTitle, model, method, dataset, columns, verdict } = run;
  const fields = [run.run, name, note, title, portfolioTitle, model, method, dataset, verdict?.headline];
  return folded([...fields, ...columns].join('\n'));
}

function isInState({ status, verdict }: RunSummary, state: RunQuery['status']): boolean {
  if (state === 'active') return status === 'queued' || status === 'running';
  return state === undefined || state === status || state === verdict?.level;
}

const urgency = ['running', 'queued', 'failed', 'interrupted', 'cancelled', 'bad', 'caution', 'good'];
const collator = new Intl.Collator('en', { numeric: true });

type Comparison = (a: RunSummary, b: RunSummary) => number;
const alphabetical =
  (text: (run: RunSummary) => string): Comparison =>
  (a, b) =>
    collator.compare(text(a), text(b));
const largestFirst =
  (value: (run: RunSummary) => number): Comparison =>
  (a, b) =>
    value(b) - value(a);

const comparisons: Record<(typeof runOrders)[number], Comparison> = {
  started: largestFirst(({ createdAt }) => Date.parse(createdAt)),
  name: alphabetical(({ name, title }) => name ?? title),
  model: alphabetical(({ title }) => title),
  dataset: alphabetical(({ dataset }) => dataset),
  status: largestFirst(({ status, verdict }) => -urgency.indexOf(verdict?.level ?? status)),
  periods: largestFirst(({ observations }) => observations),
  took: largestFirst(({ seconds = 0 }) => seconds),
};

/** Whether it asks only what the store answers from its index: the newest runs of a kind, model or dataset. */
export const isIndexed = ({ search, status, sort = 'started', reverse }: RunQuery): boolean =>
  !search && !status && sort === 'started' && !reverse;

/** Answers the rest of a query: every match in order, whatever the limit. */
export function matchingRuns(runs: RunSummary[], query: RunQuery): RunSummary[] {
  const words = folded(query.search ?? '').match(/\S+/g) ?? [];
  const hasWords = (text: string): boolean => words.every((word) => text.includes(word));
  const matches = runs.filter(
    (run) => isInState(run, query.status) && (words.length === 0 || hasWords(searchedText(run))),
  );
  // Among portfolios alone, one without a name goes by its rule.
  const byRule = query.kind === 'portfolio' && query.sort === 'name';
  matches.sort(
    byRule
      ? alphabetical((run) => run.name ?? run.portfolioTitle ?? '')
      : comparisons[query.sort ?? 'started'],
  );
  return query.reverse ? matches.reverse() : matches;
}
