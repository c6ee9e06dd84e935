// What every worker of the pool runs. A task is plain data in and plain data out.
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { limitGarbage } from './garbage.ts';
import { giveWayToScreens } from './priority.ts';

giveWayToScreens();

/** Loaded at first use, so that a worker that only runs chains never pays for the file readers. */
const modules = {
  files: () => import('./files.ts'),
  tables: () => import('./tables.ts'),
  realized: () => import('./realized.ts'),
  fit: () => import('./fit.ts'),
  backtest: () => import('./backtest.ts'),
  exports: () => import('./exports.ts'),
  runFile: () => import('./run-file/tasks.ts'),
  compare: () => import('./compare.ts'),
  study: () => import('./study.ts'),
  reports: () => import('./reports.ts'),
};

type Modules = { [Name in keyof typeof modules]: Awaited<ReturnType<(typeof modules)[Name]>>['tasks'] };

/** Such as `fit.advance`. */
export type TaskName = { [Name in keyof Modules]: `${Name}.${keyof Modules[Name] & string}` }[keyof Modules];

type TaskFunction<Name> = Name extends `${infer Module extends keyof Modules}.${infer Task}`
  ? Modules[Module][Task & keyof Modules[Module]]
  : never;
export type TaskInput<Name> = TaskFunction<Name> extends (input: infer Input) => unknown ? Input : never;
export type TaskOutput<Name> =
  TaskFunction<Name> extends (input: never) => infer Output ? Awaited<Output> : never;

/** Errors travel as data, because a thrown one loses its name between threads. */
export type TaskReply = { output: unknown } | { error: Pick<Error, 'name' | 'message' | 'stack'> };

const WORTH_MOVING_BYTES = 4096;

/** The buffers that belong to one array alone. Views into a shared pool or WebAssembly memory are copied. */
function movableBuffers(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    const { buffer, byteLength } = value;
    if (
      buffer instanceof ArrayBuffer &&
      byteLength === buffer.byteLength &&
      byteLength >= WORTH_MOVING_BYTES
    ) {
      found.add(buffer);
    }
  } else if (value !== null && typeof value === 'object') {
    for (const member of Object.values(value)) movableBuffers(member, found);
  }
  return found;
}

export default async function runTask({ name, input }: { name: TaskName; input: unknown }): Promise<unknown> {
  limitGarbage();
  try {
    const [module, task] = name.split('.') as [keyof Modules, string];
    const tasks: Record<string, (input: never) => unknown> = (await modules[module]()).tasks;
    const reply: TaskReply = { output: await tasks[task](input as never) };
    const movable: object = { [transferableSymbol]: [...movableBuffers(reply)], [valueSymbol]: reply };
    return move(movable as Parameters<typeof move>[0]);
  } catch (thrown) {
    const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    return { error: { name, message, stack } } satisfies TaskReply;
  }
}
