// Works without end, and prints a line for each thing that it has saved. The first line says that it has begun.
import { copyFileSync, renameSync, writeSync } from 'node:fs';
import { flushCompileCache } from 'node:module';
import { openStore } from '../../src/workspace/store/store.ts';
import { numberedContent, withStore, workerFile } from './durable-support.js';

const [task, file, given] = process.argv.slice(2);
const say = (line) => writeSync(1, `${line}\n`);

// Node would write its cache on exit, and so every launch would strip the types again.
flushCompileCache();

const tasks = {
  /** Every other table is large enough to be stored in two transactions. */
  async import({ from, count = Infinity, rows = [2000, 270_000] }) {
    const { contents, datasets } = openStore(file);
    const contentOf = (number) => numberedContent(number, rows[number % rows.length]);
    // Made beforehand, so that the kill falls in writing them.
    const first = [0, 1, 2, 3].map((offset) => contentOf(from + offset));
    say('begun');
    for (let number = from; number < from + count; number++) {
      const content = first[number - from] ?? contentOf(number);
      await contents.stage(content.hash, content.table);
      const { name, hash } = datasets.add(`table ${number}`, content).dataset;
      say(`${hash} ${name}`);
    }
  },

  migrate({ template }) {
    for (let number = 0; ; number++) {
      copyFileSync(template, `${file}-copy`);
      renameSync(`${file}-copy`, `${file}-${number}`);
      say(`${file}-${number}`);
      withStore(`${file}-${number}`, () => {});
    }
  },

  /** Keeps one run of each request under way, resuming before it starts another. */
  async run({ requests }) {
    const { Workspace } = await import('../../src/workspace/workspace.ts');
    const { startFit } = await import('../../src/workspace/fits.ts');
    const { resumeRun } = await import('../../src/workspace/runs.ts');
    const pace = { checkpointSeconds: 0.005, progressSeconds: 0.005, keepChainsSeconds: 0 };
    const workspace = new Workspace({ file, workers: 1, workerFile, pace });
    flushCompileCache();
    say('begun');
    for (const request of requests) {
      const isOwn = ({ kind, status }) =>
        status !== 'done' && (kind === 'backtest') === 'backtest' in request;
      void (async () => {
        for (;;) {
          const stopped = workspace.store.runs.list().find(isOwn);
          const { run, ended } = stopped
            ? resumeRun(workspace, stopped.run)
            : await startFit(workspace, request);
          say(`stored ${run}`);
          say(`${(await ended).status} ${run}`);
        }
      })();
    }
  },

  /** The superuser may write to anything. */
  readOnly({ writable }) {
    // Loads SQLite, which the other user may be unable to read.
    withStore(writable, () => {});
    if (process.getuid?.() === 0) process.setuid(65534);
    withStore(file, ({ datasets }) => {
      say(datasets.list().length);
      datasets.add('new', numberedContent(1, 10));
    });
  },
};

try {
  await tasks[task](JSON.parse(given));
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
