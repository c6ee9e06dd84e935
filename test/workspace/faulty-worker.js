// The real worker, with short slices, and with faults that a fit's seed calls for.
import runTask from '../../src/workers/entry.ts';

export const DIES = 666;
export const HANGS = 667;

export default function runFaultyTask({ name, input }) {
  if (name !== 'fit.advance') return runTask({ name, input });
  const fault = input.chain === 1 && input.state ? input.problem.seed : undefined;
  if (fault === DIES) process.exit(9);
  if (fault === HANGS) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  return runTask({ name, input: { ...input, milliseconds: 2 } });
}
