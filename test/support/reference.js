import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = resolve(
  process.env.VOLSCOPE_REFERENCE ?? fileURLToPath(new URL('../../../shared', import.meta.url)),
);

/** Use as `describe.skipIf(!hasReference)`. */
export const hasReference = existsSync(join(folder, 'reference'));
if (!hasReference && process.env.CI === 'true') {
  throw new Error(`The reference material is not in ${folder}. Set VOLSCOPE_REFERENCE to its folder.`);
}

export const referencePath = (...parts) => join(folder, ...parts);

/** A JSON file of the reference material, or no cases where the material is absent. */
export const referenceCases = (...parts) =>
  hasReference ? JSON.parse(readFileSync(referencePath(...parts), 'utf8')) : [];
