import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import manifest from '../../package.json' with { type: 'json' };
import { workerCode } from './locations.ts';

export const VERSION: string = manifest.version;

let hash: string | undefined;

/**
 * Tells apart builds that may compute differently, whether or not anyone raised the version between them. A sampler's
 * state means something only to the code that saved it.
 */
export const codeHash = (): string =>
  (hash ??= workerCode()
    .reduce((sum, file) => sum.update(readFileSync(file)), createHash('sha256'))
    .digest('hex'));
