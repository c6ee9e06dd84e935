// Tasks that read users' files.
import { readFileSync, statSync } from 'node:fs';
import { joinTables } from '../data/join.ts';
import { checkLimit } from '../data/limits.ts';
import { checkQuality } from '../data/quality.ts';
import { readFile, type Reading } from '../data/read-file.ts';
import type { ReadOptions } from '../data/read-options.ts';
import { InputError, isInputError } from '../engine/input-error.ts';
import { contentOf, type Content } from './content.ts';

export interface SourceFile {
  path: string;
  /** What the user calls it. */
  name: string;
  options?: ReadOptions;
}

const fileFaults: Record<string, string> = {
  ENOENT: 'There is no such file. Check the path',
  EISDIR: 'It is a folder. Name a file in it',
  EACCES: 'You have no permission to read it',
};

export function bytesOf({ path, name }: SourceFile): Buffer {
  try {
    checkLimit('bytes', statSync(path).size);
    return readFileSync(path);
  } catch (error) {
    if (isInputError(error)) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot read ${name}. ${fileFaults[code] ?? message}.`);
  }
}

const read = async (file: SourceFile): Promise<Reading> => readFile(bytesOf(file), file.name, file.options);

async function readJoined(files: SourceFile[]): Promise<Content> {
  const readings = [];
  for (const file of files) {
    const reading = await read(file).catch((error: unknown) => {
      if (isInputError(error) && !error.message.includes(file.name))
        error.message = `${file.name}: ${error.message}`;
      throw error;
    });
    readings.push({ ...reading, name: file.name });
  }
  const { table, notes } = joinTables(readings);
  const about = (name: string, sentences: string[]): string[] =>
    sentences.map((sentence) => `${name}: ${sentence}`);
  // Only the reader knows which cells it could not read.
  const readingNotes = readings.flatMap((reading) => {
    const unreadable = reading.quality.filter(({ kind }) => kind === 'unreadable');
    return about(reading.name, [
      ...reading.notes,
      ...unreadable.map((flag) => `${flag.column}: ${flag.message}`),
    ]);
  });
  return contentOf(table, { notes: [...readingNotes, ...notes], quality: checkQuality(table) });
}

export const tasks = {
  /** Several files are joined on date. */
  async read(files: SourceFile[]): Promise<Content> {
    if (files.length > 1) return readJoined(files);
    const reading = await read(files[0]);
    return contentOf(reading.table, reading);
  },

  async inspect(file: SourceFile) {
    const { describeReading } = await import('../data/describe.ts');
    return describeReading(await read(file));
  },

  async preview({ file, column }: { file: SourceFile; column?: string }) {
    const { viewTable } = await import('./table-view.ts');
    return viewTable(await read(file), column);
  },
};
