import { randomUUID } from 'node:crypto';
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { checkLimit, limits } from '../../data/limits.ts';
import { readOptionsSchema } from '../../data/read-options.ts';
import { InputError } from '../../engine/input-error.ts';
import type { SourceFile } from '../../workers/files.ts';
import { isRunFile } from '../run-files.ts';
import type { Upload } from './types.ts';

/** Beyond these, the oldest uploads are dropped. */
const MAX_FILES = 2000;
const MAX_BYTES = 8 * limits.bytes;

/** An uploaded file, with the guesses about it that the user overrode. */
export const uploadReadingSchema = z.object({ upload: z.string(), options: readOptionsSchema.optional() });
export type UploadReading = z.infer<typeof uploadReadingSchema>;
export const ofUploads = z.object({ uploads: z.array(z.string()).min(1) });

/** Files that the user has chosen but not yet imported, in a private temporary folder. */
export class Uploads {
  readonly #files = new Map<string, SourceFile & { bytes: number }>();
  #folder?: string;

  async receive(name: string, request: Request): Promise<Upload> {
    checkLimit('bytes', Number(request.headers.get('Content-Length')));
    this.#folder ??= mkdtempSync(join(tmpdir(), 'volscope-'));
    const upload = randomUUID();
    const path = join(this.#folder, upload);
    let bytes = 0;
    async function* counted(): AsyncGenerator<Uint8Array> {
      for await (const chunk of request.body ?? []) {
        bytes += chunk.length;
        checkLimit('bytes', bytes);
        yield chunk;
      }
    }
    try {
      await pipeline(counted, createWriteStream(path));
    } catch (error) {
      rmSync(path, { force: true });
      throw error;
    }
    this.#files.set(upload, { path, name, bytes });
    this.#dropOldest();
    return { upload, name, bytes, isRun: isRunFile({ path, name }) };
  }

  file({ upload, options }: UploadReading): SourceFile {
    const file = this.#files.get(upload);
    if (!file) throw new InputError('This file is no longer at hand. Choose it again.');
    return { path: file.path, name: file.name, options };
  }

  /** Hands these files to `use`, and discards them whatever comes of it. */
  async consume<Output>(
    uploads: string[],
    use: (files: SourceFile[]) => Output | Promise<Output>,
  ): Promise<Output> {
    try {
      return await use(uploads.map((upload) => this.file({ upload })));
    } finally {
      for (const upload of uploads) this.discard(upload);
    }
  }

  discard(upload: string): void {
    const file = this.#files.get(upload);
    if (file) rmSync(file.path, { force: true });
    this.#files.delete(upload);
  }

  close(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  }

  #dropOldest(): void {
    let total = [...this.#files.values()].reduce((sum, { bytes }) => sum + bytes, 0);
    for (const [upload, { bytes }] of this.#files) {
      if (this.#files.size <= MAX_FILES && total <= MAX_BYTES) return;
      this.discard(upload);
      total -= bytes;
    }
  }
}
