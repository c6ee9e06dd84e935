// Results go to standard output, and everything else to standard error.
import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { InputError } from '../engine/input-error.ts';
import { withFlags } from '../engine/mention.ts';

export interface CommonFlags {
  workspace?: string;
  json?: boolean;
  workers?: number;
}

/** Spells options as flags, and blanks control characters, with which a name in a user's file could steer the terminal. */
const printable = (text: string): string => withFlags(text).replace(/[^\P{Cc}\n]/gu, ' ');

export function tell(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function printResult(flags: CommonFlags, json: unknown, lines: () => string[]): void {
  process.stdout.write(
    `${flags.json ? withFlags(JSON.stringify(json, null, 2)) : printable(lines().join('\n'))}\n`,
  );
}

type Destination = CommonFlags & { out?: string };

/** To the file that `--out` names, or else to standard output. */
export function deliver(bytes: Uint8Array, flags: Destination, workspaceFile: string): void {
  const { out } = flags;
  if (out === undefined) return void process.stdout.write(bytes);
  writeOut(out, bytes, workspaceFile);
  reportWritten(flags, bytes.length);
}

/** The same, a piece at a time. The file is not touched until the first piece has come. */
export async function deliverStream(
  pieces: AsyncIterable<Uint8Array>,
  flags: Destination,
  workspaceFile: string,
): Promise<void> {
  const { out } = flags;
  let written = 0;
  for await (const piece of pieces) {
    if (out !== undefined) writeOut(out, piece, workspaceFile, written > 0 ? 'a' : 'w');
    // A reader such as `head` may leave early. What a failed write means is decided by the stream's error handler.
    else if (await new Promise((resolve) => process.stdout.write(piece, resolve))) return;
    written += piece.length;
  }
  if (out !== undefined) reportWritten(flags, written);
}

function reportWritten(flags: Destination, bytes: number): void {
  printResult(flags, { file: flags.out, bytes }, () => [`Wrote ${flags.out}`]);
}

export const isSameFile = (a: string, b: string): boolean =>
  existsSync(a) && existsSync(b) && realpathSync(a) === realpathSync(b);

export function writeOut(out: string, bytes: Uint8Array, workspaceFile: string, flag: 'w' | 'a' = 'w'): void {
  if (isSameFile(out, workspaceFile)) {
    throw new InputError(`--out ${out} is the workspace itself. Choose another file.`);
  }
  try {
    writeFileSync(out, bytes, { flag });
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    if (!['ENOENT', 'ENOTDIR', 'EISDIR', 'EACCES', 'EPERM', 'EROFS', 'EBUSY'].includes(code)) throw error;
    throw new InputError(`Cannot write ${out} (${message}). Name a file in a folder that you may write to.`);
  }
}
