import { useMemo, useState, type ReactNode } from 'react';
import { seriesAbout } from '../../engine/quantities.ts';
import { MIN_RESIDUALS } from '../../views/fit/residual-checks.ts';
import {
  checksTable,
  judgedResiduals,
  residualCharts,
  residualPathChart,
  residualsNotice,
} from '../../views/fit/residuals.ts';
import { charts } from '../../views/section.ts';
import { Blocks } from '../ui/SectionView.tsx';
import { NameSelect } from '../ui/fields.tsx';
import { Empty } from '../ui/states.tsx';
import type { ResultProps } from './result-props.ts';

export function ResidualsTab({ detail: { times }, result }: ResultProps): ReactNode {
  const subjects = seriesAbout('residuals', result).map(({ subject }) => subject);
  const [subject, setSubject] = useState(subjects[0]);
  const blocks = useMemo(() => {
    const chosen = seriesAbout('residuals', result).filter((series) => series.subject === subject);
    return judgedResiduals(result, chosen).flatMap((judged) => [
      ...residualsNotice([judged]),
      ...charts([residualPathChart(chosen[0], times)], 1, 120),
      ...residualCharts(judged),
      ...checksTable([judged]),
    ]);
  }, [result, subject, times]);
  return (
    <>
      <NameSelect label="Series" names={subjects} value={subject} onChange={setSubject} />
      <Blocks blocks={blocks} />
      {blocks.length === 0 && (
        <Empty title="Too few residuals to judge">The plots and checks need at least {MIN_RESIDUALS}.</Empty>
      )}
    </>
  );
}
