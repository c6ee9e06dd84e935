import type { FitResult, Verdict } from '../../../result.ts';

/** The gravest doubt is the verdict, and each is a warning. */
export function judge(doubts: Verdict[], grounds: string): Pick<FitResult, 'verdict' | 'warnings'> {
  const sound: Verdict = { level: 'good', headline: 'Converged', detail: grounds };
  return {
    verdict: doubts.find(({ level }) => level === 'bad') ?? doubts.at(0) ?? sound,
    warnings: doubts.map(({ headline, detail }) => `${headline}. ${detail}`),
  };
}
