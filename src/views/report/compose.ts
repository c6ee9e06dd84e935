// From finished runs to the document that every format writes.
import type { Comparison } from '../../workspace/compare/types.ts';
import { formatCount } from '../format.ts';
import { runViews } from '../run-views.ts';
import { hasContent, list, remark, type Block, type Report } from '../section.ts';
import { sectionNames, sectionTitles, type SectionName } from './choices.ts';
import { comparisonContents } from './comparison.ts';
import type { Contents, ReportedRun } from './source.ts';

export interface ReportOrder {
  runs: ReportedRun[];
  /** Present if there are several runs. */
  comparison?: Comparison;
  title?: string;
  sections: SectionName[];
  version: string;
  /** The day of writing. */
  date: string;
}

function contentsOf({ runs, comparison, version }: ReportOrder): Contents {
  if (comparison) return comparisonContents(runs, comparison, version);
  const [run] = runs;
  const contents = runViews[run.summary.kind].report(run, version);
  if (contents) return contents;
  throw new Error(`The run ${run.summary.run} has no results.`);
}

const MAX_WARNINGS_IN_SUMMARY = 2;

/** Many readers stop at the summary, so it has the warnings that its verdicts have not told, right below them. */
function withWarnings(summary: Block[], warnings: string[], section: number): Block[] {
  const told = summary.flatMap((block) => (block.kind === 'notice' ? [`${block.title}. ${block.text}`] : []));
  const untold = warnings.filter((warning) => !told.some((text) => text.includes(warning)));
  if (untold.length === 0) return summary;
  const rest = untold.length - MAX_WARNINGS_IN_SUMMARY;
  const text = [
    ...untold.slice(0, MAX_WARNINGS_IN_SUMMARY),
    ...(rest > 0 ? [`Section ${section} has ${rest} more.`] : []),
  ];
  const notice: Block = {
    kind: 'notice',
    tone: 'caution',
    title: untold.length === 1 ? 'Warning' : 'Warnings',
    text: text.join('\n'),
  };
  const place = summary.findIndex(({ kind }) => kind !== 'notice' && kind !== 'list');
  return summary.toSpliced(place < 0 ? summary.length : place, 0, notice);
}

export function composeReport(order: ReportOrder): Report {
  const { title, subtitle, warnings, sections } = contentsOf(order);
  const counted = formatCount(warnings.length, 'warning');
  const place = order.sections.indexOf('warnings') + 1;
  const makers: Record<SectionName, () => Block[]> = {
    ...sections,
    summary: () => withWarnings(sections.summary(), place > 0 ? warnings : [], place),
    warnings: () =>
      warnings.length > 0
        ? list(warnings)
        : [remark('There are none, apart from any verdicts in the summary.')],
  };
  // A reader must be able to tell that something was withheld.
  const leftOut = sectionNames
    .filter((name) => !order.sections.includes(name))
    .map((name) =>
      name === 'warnings' && warnings.length > 0 ? counted : sectionTitles[name].toLowerCase(),
    );
  return {
    title: order.title ?? title,
    subtitle,
    imprint:
      `Written on ${order.date} by Volscope ${order.version}.` +
      (leftOut.length > 0 ? ` Left out: ${leftOut.join('; ')}.` : ''),
    sections: order.sections.map((name) => ({
      name,
      title: sectionTitles[name],
      blocks: makers[name]().filter(hasContent),
    })),
  };
}
