// The address of a comparison or a report: its runs, and whether backtests are scored on their common period.
const COMMON_PERIOD = 'common-period';

export const comparedPath = (runs: string[], commonPeriod: boolean): string[] =>
  commonPeriod ? [...runs, COMMON_PERIOD] : runs;

export const comparedIn = (path: string[]): { runs: string[]; commonPeriod: boolean } => ({
  runs: [...new Set(path)].filter((part) => part !== COMMON_PERIOD),
  commonPeriod: path.includes(COMMON_PERIOD),
});
