/**
 * A workspace's `user_version` is the number of these that it has had. Released entries never change: add one.
 * Text columns that hold structure are JSON, and blobs are in the format of checksums.ts.
 */
export const migrations: string[] = [
  `
  CREATE TABLE contents (
    hash TEXT PRIMARY KEY,
    layout TEXT NOT NULL
  ) STRICT;

  -- A column is stored in pieces, each from row start. Position -1 holds the times.
  CREATE TABLE content_columns (
    hash TEXT NOT NULL REFERENCES contents ON DELETE CASCADE,
    position INTEGER NOT NULL,
    start INTEGER NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (hash, position, start)
  ) STRICT;

  -- A deleted version stays, unlisted, while a run uses it.
  CREATE TABLE datasets (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    version INTEGER NOT NULL,
    hash TEXT NOT NULL REFERENCES contents,
    created_at TEXT NOT NULL,
    deleted INTEGER NOT NULL DEFAULT 0,
    remarks TEXT NOT NULL
  ) STRICT;
  CREATE UNIQUE INDEX datasets_by_name ON datasets (name, version) WHERE NOT deleted;
  CREATE INDEX datasets_by_hash ON datasets (hash);

  CREATE TABLE runs (
    id TEXT PRIMARY KEY,
    dataset TEXT NOT NULL REFERENCES datasets,
    spec TEXT NOT NULL,
    heading TEXT NOT NULL,
    created_at TEXT NOT NULL,
    computed_by TEXT NOT NULL,
    code_hash TEXT,
    status TEXT NOT NULL,
    owner TEXT,
    cancel_requested INTEGER NOT NULL DEFAULT 0,
    seconds REAL NOT NULL DEFAULT 0,
    progress TEXT,
    error TEXT,
    outcome_checksum INTEGER,
    parameters_checksum INTEGER,
    outcome TEXT,
    live BLOB
  ) STRICT;
  CREATE INDEX runs_by_dataset ON runs (dataset);
  CREATE INDEX runs_by_owner ON runs (owner) WHERE owner IS NOT NULL;

  CREATE TABLE run_parts (
    run TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
    purpose TEXT NOT NULL CHECK (purpose IN ('checkpoint', 'result')),
    name TEXT NOT NULL,
    position INTEGER NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (run, purpose, name, position)
  ) STRICT;
  `,
  `
  ALTER TABLE runs ADD COLUMN name TEXT;
  ALTER TABLE runs ADD COLUMN note TEXT;
  ALTER TABLE runs ADD COLUMN deleted_at TEXT;
  ALTER TABLE runs ADD COLUMN imported_at TEXT;
  CREATE INDEX runs_by_deletion ON runs (deleted_at) WHERE deleted_at IS NOT NULL;

  -- Last in the row, so that a list of runs never reads them.
  ALTER TABLE runs ADD COLUMN parameters TEXT;
  UPDATE runs SET parameters = outcome -> '$.parameters', outcome = json_remove(outcome, '$.parameters'),
    outcome_checksum = NULL;
  `,
  `
  CREATE TABLE batches (
    id TEXT PRIMARY KEY,
    dataset TEXT NOT NULL REFERENCES datasets,
    heading TEXT NOT NULL,
    created_at TEXT NOT NULL,
    status TEXT NOT NULL,
    owner TEXT,
    cancel_requested INTEGER NOT NULL DEFAULT 0,
    seconds REAL NOT NULL DEFAULT 0,
    error TEXT,
    deleted_at TEXT,
    plan TEXT NOT NULL
  ) STRICT;

  -- A series has neither run nor refusal until its turn. A purged run's id stays, so that it is not made again.
  CREATE TABLE batch_series (
    batch TEXT NOT NULL REFERENCES batches ON DELETE CASCADE,
    position INTEGER NOT NULL,
    name TEXT NOT NULL,
    run TEXT,
    refusal TEXT,
    PRIMARY KEY (batch, position)
  ) STRICT, WITHOUT ROWID;

  -- A deleted version also stays while a batch uses it, which may have no run yet.
  CREATE TRIGGER batches_keep_datasets BEFORE DELETE ON datasets
  WHEN EXISTS (SELECT 1 FROM batches WHERE dataset = old.id) BEGIN SELECT RAISE(IGNORE); END;

  ALTER TABLE runs ADD COLUMN batch TEXT REFERENCES batches ON DELETE CASCADE;
  CREATE INDEX runs_by_batch ON runs (batch, id, deleted_at, status) WHERE batch IS NOT NULL;
  CREATE INDEX runs_listed ON runs (
    batch, deleted_at, created_at, dataset, heading ->> '$.kind', heading ->> '$.model', heading ->> '$.portfolioTitle'
  );
  `,
];
