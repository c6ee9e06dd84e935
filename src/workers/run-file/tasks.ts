// Tasks that write and read run files.
import { statSync } from 'node:fs';
import { limits } from '../../data/limits.ts';
import { InputError, isInputError } from '../../engine/input-error.ts';
import { bytesOf, type SourceFile } from '../files.ts';
import { checkRun, type CheckedRun } from './check.ts';
import { pack, tooLarge, unpack } from './container.ts';

function checked(contents: unknown, refusal: string): CheckedRun {
  try {
    return checkRun(contents);
  } catch (error) {
    throw isInputError(error) ? new InputError(`${refusal} ${error.message}`) : error;
  }
}

export const tasks = {
  /** Checked as it will be when read, so that the sender learns of a fault and not the receiver. */
  write(contents: unknown) {
    checked(contents, 'This run cannot be written as a file.');
    return pack(contents);
  },

  read(file: SourceFile): CheckedRun {
    if (Number(statSync(file.path, { throwIfNoEntry: false })?.size) > limits.bytes)
      throw tooLarge(file.name);
    const refusal = `${file.name} does not hold a run that this Volscope can open, and nothing was stored.`;
    return checked(unpack(bytesOf(file), file.name), refusal);
  },
};
