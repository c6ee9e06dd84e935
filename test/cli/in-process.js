// The real commands, without the cost of a new process and new workers for each.
import { dirname } from 'node:path';
import { Piscina } from 'piscina';
import { vi } from 'vitest';
import { createProgram, runCommand } from '../../src/cli/program.ts';
import { builtWorker } from '../support/cli.js';

/** Every command by its words, such as "datasets rename". The program itself is "". */
export function commandsByName(command = createProgram(), words = []) {
  const within = command.commands.map((inner) => commandsByName(inner, [...words, inner.name()]));
  return Object.assign({ [words.join(' ')]: command }, ...within);
}

export const flagsOf = (command) => command.options.map(({ long }) => long);

const runTask = Piscina.prototype.run;
let worker;
let lastTurn = Promise.resolve();

/** While it runs, a command has this process's output, folder and pools to itself. */
async function runAlone(workspaceFile, words, onOutput) {
  worker ??= new Piscina({ filename: builtWorker, minThreads: 1, maxThreads: 1 });
  const output = { stdout: '', stderr: '' };
  const spies = [
    vi.spyOn(Piscina.prototype, 'run').mockImplementation((task) => runTask.call(worker, task)),
    ...Object.keys(output).map((name) =>
      vi.spyOn(process[name], 'write').mockImplementation((text, done) => {
        output[name] += Buffer.from(text).toString();
        done?.();
        onOutput?.();
        return true;
      }),
    ),
  ];
  const folder = process.cwd();
  process.chdir(dirname(workspaceFile));
  try {
    return { status: await runCommand(['--workspace', workspaceFile, ...words]), ...output };
  } finally {
    process.chdir(folder);
    for (const spy of spies) spy.mockRestore();
  }
}

/** As `commandLine` in support/cli.js. The commands take turns, and run in the workspace's folder. */
export function inProcess(workspaceFile) {
  function watch(words, onOutput) {
    const turn = lastTurn.then(() => runAlone(workspaceFile, words, onOutput));
    lastTurn = turn.catch(() => {});
    return turn;
  }
  async function succeed(words, onOutput) {
    const { status, stdout, stderr } = await watch(words, onOutput);
    if (status !== 0) throw new Error(`volscope ${words.join(' ')} exited with ${status}: ${stderr}`);
    return stdout;
  }
  return {
    run: (...words) => watch(words),
    text: (...words) => succeed(words),
    json: async (...words) => JSON.parse(await succeed([...words, '--json'])),
    /** For a command that goes on until it is told to stop. */
    stoppedOnOutput: (...words) => succeed(words, () => process.emit('SIGHUP')),
  };
}
