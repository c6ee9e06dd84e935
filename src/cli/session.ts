import type { Command } from 'commander';
import { Workspace } from '../workspace/workspace.ts';
import type { CommonFlags } from './output.ts';

/** Gives a command its action: `handle` gets the workspace, all flags and the command's arguments. */
export function onRun<Flags, Arguments extends unknown[] = []>(
  command: Command,
  handle: (workspace: Workspace, flags: Flags & CommonFlags, ...operands: Arguments) => void | Promise<void>,
): void {
  command.action(async () => {
    const flags = command.optsWithGlobals<Flags & CommonFlags>();
    const workspace = new Workspace({ file: flags.workspace, workers: flags.workers });
    try {
      await handle(workspace, flags, ...(command.processedArgs as Arguments));
    } finally {
      await workspace.close();
    }
  });
}

/** Until the returned function is called, these signals call `handle` instead of ending the process. */
export function onSignals(handle: (signal: NodeJS.Signals) => void): () => void {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  for (const signal of signals) process.on(signal, handle);
  return () => signals.forEach((signal) => process.off(signal, handle));
}
