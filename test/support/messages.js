// Messages name options by key. These spell them as flags, so that an expectation reads as the command line does.
import { withFlags } from '../../src/engine/mention.ts';

function respelled(error) {
  error.message = withFlags(error.message);
  throw error;
}

/** The same function or promise, whose error names flags. */
export function flagged(work) {
  if (work instanceof Promise) return work.catch(respelled);
  return () => {
    try {
      return work();
    } catch (error) {
      return respelled(error);
    }
  };
}
