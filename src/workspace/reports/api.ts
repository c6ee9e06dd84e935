export type ReportApi = Record<never, never>;
