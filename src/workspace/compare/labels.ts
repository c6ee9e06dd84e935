import type { StoredRun } from '../runs/rows.ts';

/** What may tell namesakes apart, the most telling first. The last always does. */
const DETAILS: ((run: StoredRun) => string)[] = [
  ({ summary }) => summary.kind,
  ({ summary }) => summary.method,
  ({ summary }) => summary.portfolioTitle?.toLowerCase() ?? '',
  ({ summary: { columns } }) => (columns.length > 2 ? `${columns.length} series` : columns.join(', ')),
  ({ summary }) => summary.dataset,
  ({ summary }) => summary.run,
];

/** Each run's name, or else its title, with as much detail as makes them distinct. */
export function distinctLabels(runs: StoredRun[]): string[] {
  const details = runs.map((): string[] => []);
  const labels = (): string[] =>
    runs.map(
      ({ summary }, i) =>
        (summary.name || summary.title) + (details[i].length > 0 ? ` (${details[i].join(', ')})` : ''),
    );
  for (const detailOf of DETAILS) {
    const before = labels();
    runs.forEach((run, i) => {
      const detail = detailOf(run);
      if (detail && runs.some((other, j) => before[j] === before[i] && detailOf(other) !== detail))
        details[i].push(detail);
    });
  }
  // A user's name can equal another run's label with all its details.
  return new Set(labels()).size === runs.length ? labels() : labels().map((label, i) => `${i + 1}. ${label}`);
}
