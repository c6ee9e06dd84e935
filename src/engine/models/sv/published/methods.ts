import type { Method } from '../../types.ts';

export const publishedSamplers: Method[] = [];
