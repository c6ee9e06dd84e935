// What a user may choose about a report. Light, so that commands can import it without the writers.
import { InputError } from '../../engine/input-error.ts';

/** The sections are printed in this order. */
export const sectionTitles = {
  summary: 'Summary',
  data: 'Data and its treatment',
  model: 'Equations and priors',
  diagnostics: 'Diagnostics',
  results: 'Results',
  warnings: 'Warnings',
  repeat: 'How to repeat it',
};

export type SectionName = keyof typeof sectionTitles;
export const sectionNames = Object.keys(sectionTitles) as SectionName[];

export const mediaTypes = {
  html: 'text/html',
  pdf: 'application/pdf',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

export type ReportFormat = keyof typeof mediaTypes;
export const reportFormats = Object.keys(mediaTypes) as ReportFormat[];

const MAX_TITLE_LENGTH = 200;

/** Returns the names in the report's own order, however they were given. */
export function checkedSections(names: string[] = sectionNames): SectionName[] {
  const remedy = `Choose from ${sectionNames.join(', ')}.`;
  const unknown = names.find((name) => !Object.hasOwn(sectionTitles, name));
  if (unknown !== undefined) throw new InputError(`A report has no section "${unknown}". ${remedy}`);
  if (names.length === 0) throw new InputError(`A report needs at least one section. ${remedy}`);
  return sectionNames.filter((name) => names.includes(name));
}

/** A blank title asks for the default, and is returned as undefined. */
export function checkedTitle(given = ''): string | undefined {
  const title = given.replace(/\s+/g, ' ').trim();
  if (title.length > MAX_TITLE_LENGTH)
    throw new InputError(`The title has ${title.length} characters. Shorten it to ${MAX_TITLE_LENGTH}.`);
  return title || undefined;
}
