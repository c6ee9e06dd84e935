import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Command } from 'commander';
import { holdings } from '../../views/format.ts';
import { figure } from '../../views/table.ts';
import { listLines } from '../../documents/terminal.ts';
import type { WorkspaceCheck } from '../../workspace/backups/types.ts';
import {
  backUp,
  checkWorkspace,
  keptBackup,
  listBackups,
  restoreBackup,
} from '../../workspace/backups/backups.ts';
import { printResult } from '../output.ts';
import { onRun } from '../session.ts';

function failIfDamaged({ problems }: WorkspaceCheck): void {
  if (problems.length === 0) return;
  throw new Error(
    `The workspace is damaged. ${problems.join(' ')} "volscope workspace backups" lists the earlier copies to restore.`,
  );
}

export function addWorkspaceCommands(program: Command): void {
  const group = program.command('workspace').description('Check, back up and restore the workspace');
  const command = (usage: string, description: string): Command =>
    group.command(usage).description(description);

  onRun(command('check', 'Read the whole workspace, and report any damage'), (workspace, flags) => {
    const check = checkWorkspace(workspace);
    const { problems, holds } = check;
    printResult(flags, { file: workspace.file, sound: problems.length === 0, ...check }, () => [
      `${workspace.file} is ${problems.length === 0 && holds ? `sound, with ${holdings(holds)}` : 'damaged'}`,
    ]);
    failIfDamaged(check);
  });

  onRun<{ out?: string }>(
    command('backup', 'Check the workspace and copy it, even while it is in use').option(
      '--out <file>',
      'a new file; by default one in the folder of backups beside the workspace',
    ),
    (workspace, flags) => {
      const backup = backUp(workspace, flags.out);
      printResult(flags, backup, () => [
        `Backed up ${backup.holds ? `${holdings(backup.holds)} ` : ''}to ${backup.file}`,
      ]);
      failIfDamaged(backup);
    },
  );

  onRun(command('backups', 'List the backups beside the workspace, newest first'), (workspace, flags) => {
    const list = listBackups(workspace);
    const rows = list.backups.map(({ name, bytes }) => [
      name,
      figure(bytes / 1e6, (size) => size.toFixed(1)),
    ]);
    printResult(flags, list, () =>
      rows.length > 0
        ? [`In ${list.folder}:`, ...listLines(['Backup', 'MB'], rows)]
        : ['No backups yet. "volscope workspace backup" makes one.'],
    );
  });

  onRun<unknown, [string]>(
    command(
      'restore <backup>',
      'Go back to a backup, given as a file or a listed name; the present workspace is kept',
    ),
    (workspace, flags, name) => {
      const isFile = existsSync(name) || basename(name) !== name;
      const { holds, kept } = restoreBackup(
        workspace,
        isFile ? { path: name, name } : keptBackup(workspace, name),
      );
      const keptFile = join(listBackups(workspace).folder, kept);
      printResult(flags, { holds, kept: keptFile }, () => [
        `Restored ${holdings(holds)}. The workspace as it was is kept as ${keptFile}`,
      ]);
    },
  );
}
