export type CompareApi = Record<never, never>;
