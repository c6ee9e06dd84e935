import type { ReactNode } from 'react';
import type { ScreenProps } from '../frame/route.ts';
import { RealizedPage } from '../realized/RealizedPage.tsx';
import { DatasetList } from './DatasetList.tsx';
import { DatasetPage } from './DatasetPage.tsx';
import { ImportPage } from './ImportPage.tsx';
import { SimulatePage } from './SimulatePage.tsx';

export function DataScreen({ path: [page, ...rest] }: ScreenProps): ReactNode {
  if (page === undefined) return <DatasetList />;
  if (page === 'import') return <ImportPage key={rest.join()} path={rest} />;
  if (page === 'simulate') return <SimulatePage />;
  if (page === 'realized') return <RealizedPage path={rest} />;
  return <DatasetPage dataset={page} />;
}
