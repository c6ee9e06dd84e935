import { z } from 'zod';
import { reportFormats, sectionNames, sectionTitles } from '../../views/report/choices.ts';
import { noInput, operation } from '../operation.ts';
import { previewReport, writeReport } from './reports.ts';
import { reportRequestSchema } from './types.ts';

export const reportOperations = {
  reportSections: operation(noInput, () =>
    sectionNames.map((name) => ({ name, title: sectionTitles[name] })),
  ),
  previewReport: operation(reportRequestSchema, previewReport),
  writeReport: operation(reportRequestSchema.extend({ format: z.enum(reportFormats) }), writeReport),
};
