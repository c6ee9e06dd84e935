import { resolve } from 'node:path';
import { defaultWorkspaceFile } from './locations.ts';
import { Pool, type PoolOptions } from './jobs/pool.ts';
import type { Pace } from './jobs/attempt.ts';
import { RunQueue } from './jobs/queue.ts';
import { openStore, type Store } from './store/store.ts';

export interface WorkspaceOptions extends PoolOptions {
  file?: string;
  pace?: Partial<Pace>;
}

/** What the operations work on. The file is opened, or made, only when one of them needs it. */
export class Workspace {
  readonly file: string;
  readonly pool: Pool;
  readonly #pace?: Partial<Pace>;
  #opened?: { store: Store; queue: RunQueue };
  #closing?: Promise<void>;

  constructor(options: WorkspaceOptions = {}) {
    this.file = options.file ? resolve(options.file) : defaultWorkspaceFile();
    this.pool = new Pool(options);
    this.#pace = options.pace;
  }

  open(): { store: Store; queue: RunQueue } {
    if (this.#closing) throw new Error('Volscope is shutting down.');
    if (!this.#opened) {
      const store = openStore(this.file);
      this.#opened = { store, queue: new RunQueue(store, this.pool, this.#pace) };
    }
    return this.#opened;
  }

  /** The file, where a command would have to name it. */
  get chosenFile(): string | undefined {
    return this.file === defaultWorkspaceFile() ? undefined : this.file;
  }

  get store(): Store {
    return this.open().store;
  }

  get queue(): RunQueue {
    return this.open().queue;
  }

  /** Runs under way stop at a checkpoint and can be resumed. */
  close(): Promise<void> {
    this.#closing ??= (async () => {
      await this.#opened?.queue.close();
      this.#opened?.store.database.close();
      await this.pool.close();
    })();
    return this.#closing;
  }
}
