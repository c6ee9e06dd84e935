/** In a report's address, among the runs: the comparison that it came from was on the common period. */
export const COMMON_PERIOD = 'common-period';
