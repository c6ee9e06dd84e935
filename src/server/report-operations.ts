import { z } from 'zod';
import type { ReportApi } from '../workspace/reports/api.ts';
import {
  previewReport,
  reportFormats,
  sectionNames,
  sectionTitles,
  writeReport,
} from '../workspace/reports/reports.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Handlers } from './handlers.ts';

const request = z.object({
  runs: z.array(z.string()).min(1),
  title: z.string().optional(),
  sections: z.array(z.string()).optional(),
  commonPeriod: z.boolean().optional(),
});

export function reportOperations(workspace: Workspace): Handlers<ReportApi> {
  return {
    reportSections: [z.object({}), () => sectionNames.map((name) => ({ name, title: sectionTitles[name] }))],
    previewReport: [request, (input) => previewReport(workspace, input)],
    writeReport: [
      request.extend({ format: z.enum(reportFormats) }),
      (input) => writeReport(workspace, input),
    ],
  };
}
