import type { Model } from '../types.ts';

export const wishartModels: Model[] = [];
