// Tasks that write reports. Each writer, with its libraries, is loaded only when its format is asked for.
import type { ReportFormat } from '../reports/choices.ts';
import { composeReport, type ReportOrder } from '../reports/compose.ts';
import type { Report, Written } from '../reports/document.ts';

const writers: Record<ReportFormat, () => Promise<(report: Report) => Written | Promise<Written>>> = {
  html: async () => (await import('../reports/html/write-html.ts')).writeHtml,
  pdf: async () => (await import('../reports/pdf/write-pdf.ts')).writePdf,
  xlsx: async () => (await import('../reports/xlsx/write-xlsx.ts')).writeXlsx,
};

export const tasks = {
  async write({ format, ...order }: ReportOrder & { format: ReportFormat }) {
    const report = composeReport(order);
    const write = await writers[format]();
    return { title: report.title, ...(await write(report)) };
  },

  async preview(order: ReportOrder) {
    const { previewOf } = await import('../reports/preview.ts');
    return previewOf(composeReport(order));
  },
};
