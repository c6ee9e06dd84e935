import { ChainStore } from '../runs/chains.ts';
import { ContentStore } from '../datasets/contents.ts';
import { Database } from './database.ts';
import { DatasetStore } from '../datasets/rows.ts';
import { LibraryStore } from './library.ts';
import { RunStore } from '../runs/rows.ts';

export interface Store {
  database: Database;
  contents: ContentStore;
  datasets: DatasetStore;
  runs: RunStore;
  library: LibraryStore;
  chains: ChainStore;
}

export function openStore(file: string): Store {
  const database = new Database(file);
  const contents = new ContentStore(database);
  const datasets = new DatasetStore(database, contents);
  const library = new LibraryStore(database, datasets);
  try {
    library.purgeExpired();
  } catch {
    // A full, read-only or damaged workspace still opens, and what needs more of it says what is wrong.
  }
  return {
    database,
    contents,
    datasets,
    runs: new RunStore(database),
    library,
    chains: new ChainStore(database),
  };
}
