import type { ReactNode } from 'react';
import { MIN_RUNS } from '../../engine/compare/types.ts';
import type { ScreenProps } from '../frame/route.ts';
import { comparedIn } from './compared-path.ts';
import { ComparisonPage } from './ComparisonPage.tsx';
import { RunPicker } from './RunPicker.tsx';
import './compare.css';

export function CompareScreen({ path }: ScreenProps): ReactNode {
  const { runs, commonPeriod } = comparedIn(path);
  if (runs.length < MIN_RUNS) return <RunPicker key={runs.join()} chosen={runs} />;
  return <ComparisonPage key={runs.join()} runs={runs} commonPeriod={commonPeriod} />;
}
