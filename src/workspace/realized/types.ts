import type { Realized } from '../../data/realized/options.ts';

export interface RealizedView extends Realized {
  /** How the file was read. */
  readingNotes: string[];
  suggestedName: string;
}
