import { mentionedOptions } from './mention.ts';

/** A fault in the user's data or options. Its message names the cause and the remedy. */
export class InputError extends Error {
  override name = 'InputError';

  /** The keys of the options that would mend it. They are read from the message, which is all that leaves a worker. */
  get options(): string[] {
    return mentionedOptions(this.message);
  }
}

/** By name, because an error loses its class when it crosses from a worker. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === 'InputError';
}
