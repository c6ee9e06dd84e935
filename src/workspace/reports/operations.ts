import { z } from 'zod';
import { reportFormats, sectionNames, sectionTitles } from '../../views/report/choices.ts';
import { noInput, operation } from '../operation.ts';
import { previewReport, writeReport } from './reports.ts';

const request = z.object({
  runs: z.array(z.string()).min(1),
  title: z.string().optional(),
  sections: z.array(z.string()).optional(),
  commonPeriod: z.boolean().optional(),
});

export const reportOperations = {
  reportSections: operation(noInput, () =>
    sectionNames.map((name) => ({ name, title: sectionTitles[name] })),
  ),
  previewReport: operation(request, previewReport),
  writeReport: operation(request.extend({ format: z.enum(reportFormats) }), writeReport),
};
