// A simulation study for the terminal.
import { describeDesign, studyTables, studyVerdict } from '../views/study/sections.ts';
import type { StudyView } from '../workspace/study/api.ts';
import { alignedLines } from './comparison-text.ts';

export function studyLines(view: StudyView): string[] {
  const { headline, sentences } = studyVerdict(view);
  return [
    `${view.design.title}: ${describeDesign(view.design)}`,
    '',
    ...studyTables(view).flatMap((table) => [table.title, ...alignedLines(table), '']),
    headline,
    ...sentences.map((sentence) => `- ${sentence}`),
  ];
}
