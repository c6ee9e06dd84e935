import type { ReactNode } from 'react';
import { NewFit, Refit } from '../fit/NewFit.tsx';
import { NewSet } from '../fit/NewSet.tsx';
import type { ScreenProps } from '../frame/route.ts';
import { SetProgress } from '../library/SetProgress.tsx';
import { RunList } from './RunList.tsx';
import { RunPage } from './RunPage.tsx';

export function RunsScreen({ path }: ScreenProps): ReactNode {
  const [page, detail, column] = path;
  if (page === undefined) return <RunList />;
  if (page === 'new') return <NewFit kind="fit" key={detail} dataset={detail} column={column} />;
  if (page === 'set') return <NewSet kind="fit" />;
  if (page === 'together') return <SetProgress ids={path.slice(1)} />;
  if (page === 'refit') return <Refit kind="fit" key={detail} run={detail} />;
  return <RunPage run={page} tab={detail} />;
}
