import type { ReactNode } from 'react';
import { NewFit, Refit } from '../fit/NewFit.tsx';
import type { ScreenProps } from '../frame/route.ts';
import { RunList } from './RunList.tsx';
import { RunPage } from './RunPage.tsx';

export function RunsScreen({ path: [page, detail, column] }: ScreenProps): ReactNode {
  if (page === undefined) return <RunList />;
  if (page === 'new') return <NewFit kind="fit" key={detail} dataset={detail} column={column} />;
  if (page === 'refit') return <Refit kind="fit" key={detail} run={detail} />;
  return <RunPage run={page} tab={detail} />;
}
