// Wherever `dataset` is asked for, an id means that version and a name means the newest.
import { z } from 'zod';
import { readOptionsSchema } from '../../data/read-options.ts';
import { modelRequestSchema } from '../../engine/models/problem.ts';
import { noInput, operation } from '../operation.ts';
import * as datasets from './datasets.ts';
import { uploadReadingSchema } from './uploads.ts';

const ofDataset = z.object({ dataset: z.string() });
const named = { name: z.string().optional() };
/** The column to chart and check, which is the main column by default. */
const charted = { column: z.string().optional() };
const simulation = modelRequestSchema.extend({ length: z.number() });

export const datasetOperations = {
  preview: operation(uploadReadingSchema.extend(charted), (workspace, input, uploads) =>
    datasets.previewFile(workspace, uploads.file(input), input.column),
  ),
  discardUpload: operation(z.object({ upload: z.string() }), (_, { upload }, uploads) =>
    uploads.discard(upload),
  ),
  /** Several files are joined on date. The name defaults to the files' own. */
  importUploads: operation(
    z.object({ files: z.array(uploadReadingSchema).min(1), ...named }),
    (workspace, { files, name }, uploads) =>
      datasets.importFiles(
        workspace,
        files.map((file) => uploads.file(file)),
        name,
      ),
  ),
  loadSample: operation(noInput, datasets.loadSample),
  datasets: operation(noInput, ({ store }) => store.datasets.list()),
  dataset: operation(ofDataset.extend(charted), (workspace, { dataset, column }) =>
    datasets.datasetDetail(workspace, dataset, column),
  ),
  renameDataset: operation(ofDataset.extend({ name: z.string() }), ({ store }, { dataset, name }) =>
    store.datasets.rename(dataset, name),
  ),
  /** An id deletes one version, a name all of them. Runs keep the data that they were fitted on. */
  deleteDataset: operation(ofDataset, ({ store }, { dataset }) => void store.datasets.delete(dataset)),
  joinDatasets: operation(z.object({ datasets: z.array(z.string()), ...named }), (workspace, input) =>
    datasets.joinDatasets(workspace, input.datasets, input.name),
  ),
  resampleDataset: operation(
    ofDataset.extend({ period: readOptionsSchema.shape.resample.unwrap(), ...named }),
    datasets.resampleDataset,
  ),
  simulateDataset: operation(simulation.extend(named), datasets.simulateDataset),
  simulateCsv: operation(simulation, datasets.simulateCsv),
};
