import { ContentStore } from './contents.ts';
import { Database } from './database.ts';
import { DatasetStore } from './datasets.ts';
import { RunStore } from './runs.ts';

export interface Store {
  database: Database;
  contents: ContentStore;
  datasets: DatasetStore;
  runs: RunStore;
}

export function openStore(file: string): Store {
  const database = new Database(file);
  const contents = new ContentStore(database);
  return { database, contents, datasets: new DatasetStore(database, contents), runs: new RunStore(database) };
}
