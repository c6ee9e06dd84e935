import type { Realized, RealizedOptions } from '../../data/realized/options.ts';
import type { IntradayRequest } from '../../data/realized/simulated.ts';
import type { UploadReading } from '../api.ts';
import type { Download, ImportResult } from '../views.ts';

export interface RealizedRequest {
  source: UploadReading | { dataset: string };
  options: RealizedOptions;
}

export interface RealizedView extends Realized {
  /** How the file was read. */
  readingNotes: string[];
  suggestedName: string;
}

export interface RealizedApi {
  /** Stores nothing. */
  previewRealized(input: RealizedRequest): RealizedView;
  storeRealized(input: RealizedRequest & { name?: string }): ImportResult;
  realizedCsv(input: RealizedRequest): Download;
  simulateIntraday(input: IntradayRequest & { name?: string }): ImportResult;
  simulateIntradayCsv(input: IntradayRequest): Download;
}
