import { BatchStore } from '../batches/rows.ts';
import { ContentStore } from '../datasets/contents.ts';
import { DatasetStore } from '../datasets/rows.ts';
import { ChainStore } from '../runs/chains.ts';
import { LibraryStore } from '../runs/library-rows.ts';
import { RunStore } from '../runs/rows.ts';
import { Database } from './database.ts';

export interface Store {
  database: Database;
  contents: ContentStore;
  datasets: DatasetStore;
  runs: RunStore;
  batches: BatchStore;
  library: LibraryStore;
  chains: ChainStore;
}

export function openStore(file: string): Store {
  const database = new Database(file);
  const contents = new ContentStore(database);
  const datasets = new DatasetStore(database, contents);
  const runs = new RunStore(database, datasets);
  try {
    runs.purgeExpired();
  } catch {
    // A full, read-only or damaged workspace still opens, and what needs more of it says what is wrong.
  }
  return {
    database,
    contents,
    datasets,
    runs,
    batches: new BatchStore(database, datasets),
    library: new LibraryStore(database),
    chains: new ChainStore(database),
  };
}
