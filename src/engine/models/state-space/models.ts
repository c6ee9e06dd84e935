import type { Model } from '../types.ts';

export const stateSpaceModels: Model[] = [];
