// Tasks that write reports. Each writer, with its libraries, is loaded only when its format is asked for.
import { withLabels } from '../data/option-labels.ts';
import type { ReportFormat } from '../views/report/choices.ts';
import { composeReport, type ReportOrder } from '../views/report/compose.ts';
import type { Written } from '../documents/document.ts';
import type { Report } from '../views/section.ts';

const writers: Record<ReportFormat, () => Promise<(report: Report) => Written | Promise<Written>>> = {
  html: async () => (await import('../documents/html/write-html.ts')).writeHtml,
  pdf: async () => (await import('../documents/pdf/write-pdf.ts')).writePdf,
  xlsx: async () => (await import('../documents/xlsx/write-xlsx.ts')).writeXlsx,
};

export const tasks = {
  async write({ format, ...order }: ReportOrder & { format: ReportFormat }) {
    const report = composeReport(withLabels(order));
    const write = await writers[format]();
    return { title: report.title, ...(await write(report)) };
  },

  async preview(order: ReportOrder) {
    const { previewOf } = await import('../documents/preview.ts');
    return previewOf(composeReport(withLabels(order)));
  },
};
