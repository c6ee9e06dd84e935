import { capitalise } from '../../views/format.ts';
import { optionFlag } from '../../engine/models/options.ts';
import { portfolioOptionDefinitions } from '../../engine/risk/portfolio/options.ts';

const portfolioLabels = new Map(
  portfolioOptionDefinitions.map(({ name, label }) => [optionFlag(name), label]),
);

/** Refusals and warnings name command-line flags, and each field of the form is labelled after its flag. */
export function withFieldNames(message: string): string {
  return message.replace(
    /(?<=^|\s)--([a-z][a-z-]*)/g,
    (_, flag: string) => `“${portfolioLabels.get(`--${flag}`) ?? capitalise(flag.replaceAll('-', ' '))}”`,
  );
}
