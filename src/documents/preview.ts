import type { Report } from '../views/section.ts';
import type { ReportPreview } from '../workspace/reports/types.ts';
import { reportStyle } from './html/style.ts';
import { reportMarkup } from './html/write-html.ts';
import { StandIns } from './pdf/stand-ins.ts';

/** The HTML report itself, in the two parts that a page without inline styles can take. */
export function previewOf(report: Report): ReportPreview {
  const markup = reportMarkup(report, false);
  const standIns = new StandIns();
  standIns.reword(markup);
  return { title: report.title, markup, style: reportStyle, warnings: standIns.warnings() };
}
