// The real commands, without the cost of a new process and new workers for each.
import { fileURLToPath } from 'node:url';
import { Piscina } from 'piscina';
import { afterAll, beforeAll, vi } from 'vitest';
import { createProgram, runCommand } from '../../src/cli/program.ts';

const filename = fileURLToPath(new URL('../../out/main/worker.cjs', import.meta.url));

/** Every command by its words, such as "datasets rename". The program itself is "". */
export function commandsByName(command = createProgram(), words = []) {
  const within = command.commands.map((inner) => commandsByName(inner, [...words, inner.name()]));
  return Object.assign({ [words.join(' ')]: command }, ...within);
}

export const flagsOf = (command) => command.options.map(({ long }) => long);

/** Call it outside any test. The commands run one at a time, in `folder`, and on a workspace there. */
export function inProcess(folder) {
  beforeAll(() => {
    const [before, workers] = [process.cwd(), new Piscina({ filename, minThreads: 1, maxThreads: 1 })];
    const run = workers.run.bind(workers);
    vi.spyOn(Piscina.prototype, 'run').mockImplementation((task) => run(task));
    process.chdir(folder);
    return () => {
      process.chdir(before);
      return workers.destroy();
    };
  });
  afterAll(() => vi.restoreAllMocks());

  async function run(words, onOutput = () => {}) {
    const output = { stdout: '', stderr: '' };
    const spies = Object.keys(output).map((name) =>
      vi.spyOn(process[name], 'write').mockImplementation((text, done) => {
        output[name] += Buffer.from(text).toString();
        done?.();
        onOutput();
        return true;
      }),
    );
    try {
      const status = await runCommand(['--workspace', 'workspace.sqlite', ...words]);
      return { status, ...output };
    } finally {
      for (const spy of spies) spy.mockRestore();
    }
  }

  async function text(words, onOutput) {
    const { status, stdout, stderr } = await run(words, onOutput);
    if (status !== 0) throw new Error(`volscope ${words.join(' ')} exited with ${status}: ${stderr}`);
    return stdout;
  }
  return { run, text, json: async (words) => JSON.parse(await text([...words, '--json'])) };
}
