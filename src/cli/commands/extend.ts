import type { Command } from 'commander';
import { MAX_ITERATIONS } from '../../engine/mcmc/settings.ts';
import { extendRun } from '../../workspace/runs/extend.ts';
import { workersOption } from '../flags.ts';
import { follow, reportEnding } from '../follow.ts';
import { tell } from '../output.ts';
import { onRun } from '../session.ts';
import { wholeNumber } from '../values.ts';

export function addExtendCommand(program: Command): void {
  const command = program
    .command('extend <run>')
    .description("Carry a finished fit's chains on to more draws, as a new run")
    .option(
      '--draws <n>',
      'the new total per chain, at least; twice as many by default',
      wholeNumber(1, MAX_ITERATIONS),
    )
    .addOption(workersOption());
  onRun<{ draws?: number }, [string]>(command, async (workspace, flags, run) => {
    const extension = await extendRun(workspace, run, flags.draws);
    tell(`note: ${extension.note}`);
    reportEnding(workspace, flags, extension.run, await follow(workspace, extension));
  });
}
