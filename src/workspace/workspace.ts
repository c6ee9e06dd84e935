import { resolve } from 'node:path';
import type { Pace } from './jobs/attempt.ts';
import { Pool, type PoolOptions } from './jobs/pool.ts';
import { JobQueue } from './jobs/queue.ts';
import { defaultWorkspaceFile } from './locations.ts';
import { openStore, type Store } from './store/store.ts';

export interface WorkspaceOptions extends PoolOptions {
  file?: string;
  pace?: Partial<Pace>;
}

/** What the operations work on. The file is opened, or made, only when one of them needs it. */
export class Workspace {
  readonly file: string;
  readonly pool: Pool;
  readonly #queue: JobQueue;
  #store?: Store;
  #closing?: Promise<void>;

  constructor(options: WorkspaceOptions = {}) {
    this.file = options.file ? resolve(options.file) : defaultWorkspaceFile();
    this.pool = new Pool(options);
    this.#queue = new JobQueue(this.pool, options.pace);
  }

  /** The file, where a command would have to name it. */
  get chosenFile(): string | undefined {
    return this.file === defaultWorkspaceFile() ? undefined : this.file;
  }

  get store(): Store {
    this.#refuseIfClosing();
    return (this.#store ??= openStore(this.file));
  }

  get queue(): JobQueue {
    this.#refuseIfClosing();
    return this.#queue;
  }

  /** Jobs under way stop at a checkpoint, and the stored ones can be resumed. */
  close(): Promise<void> {
    this.#closing ??= (async () => {
      await this.#queue.close();
      this.#store?.database.close();
      await this.pool.close();
    })();
    return this.#closing;
  }

  #refuseIfClosing(): void {
    if (this.#closing) throw new Error('Volscope is shutting down.');
  }
}
