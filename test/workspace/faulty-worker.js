// The real worker, with short slices, and with faults that a fit's seed calls for.
import runTask from '../../out/main/worker.cjs';

export const DIES = 666;
export const HANGS = 667;

/** At `FATAL_LEVEL`, the backtest window that starts at this origin kills every worker that takes it. */
export const FATAL_ORIGIN = 139;
export const FATAL_LEVEL = 0.0666;

export default function runFaultyTask({ name, input }) {
  if (name === 'backtest.window') {
    if (input.options.levels.includes(FATAL_LEVEL) && input.window.firstOrigin === FATAL_ORIGIN)
      process.exit(9);
  }
  if (name !== 'fit.advance') return runTask({ name, input });
  const fault = input.chain === 1 && input.state ? input.problem.seed : undefined;
  if (fault === DIES) process.exit(9);
  if (fault === HANGS) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  return runTask({ name, input: { ...input, milliseconds: 2 } });
}
