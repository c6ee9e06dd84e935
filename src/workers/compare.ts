// The tasks of a comparison.
import { compare } from '../engine/compare/compare.ts';
import { evidenceOf } from '../engine/compare/evidence.ts';
import type { Fitted } from '../engine/compare/marginal.ts';
import type { Entrant } from '../engine/compare/types.ts';
import type { Problem } from '../engine/models/types.ts';

export const tasks = {
  evidence: ({ problem, fit }: { problem: Problem; fit: Fitted }) => evidenceOf(problem, fit),

  findings: ({ entrants, commonPeriod }: { entrants: Entrant[]; commonPeriod?: boolean }) =>
    compare(entrants, commonPeriod),
};
