import { useMemo, useState, type ReactNode } from 'react';
import { MAX_SMALL_CHARTS, topicBlocks, type TopicName } from '../../views/fit/topics.ts';
import { LinkedZoom } from '../charts/ChartPanel.tsx';
import { NamePicker } from '../ui/NamePicker.tsx';
import { Blocks } from '../ui/SectionView.tsx';
import type { ResultProps } from './result-props.ts';

const MAX_SERIES_SIDE_BY_SIDE = 20;

export function TopicTab({ topic, detail, result }: ResultProps & { topic: TopicName }): ReactNode {
  const [chosen, setChosen] = useState<string[]>();
  const { blocks, tables, subjects } = useMemo(
    () => topicBlocks(topic, result, detail, MAX_SERIES_SIDE_BY_SIDE, chosen),
    [topic, detail, result, chosen],
  );
  return (
    <LinkedZoom>
      {subjects.length > MAX_SMALL_CHARTS && (
        <NamePicker
          label="Series shown"
          names={subjects}
          value={chosen ?? subjects.slice(0, MAX_SMALL_CHARTS)}
          maxSelected={MAX_SMALL_CHARTS}
          onChange={setChosen}
        />
      )}
      <Blocks blocks={blocks} />
      {tables.length > 0 && (
        <div className="columns filled">
          <Blocks blocks={tables} />
        </div>
      )}
    </LinkedZoom>
  );
}
